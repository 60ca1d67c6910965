import './controls.css';
import './surfaces.css';
import './feedback.css';

export { Button, IconButton } from './Button';
export { Checkbox, Segmented, Select, type Option } from './Choices';
export { Dialog, Popover } from './Dialog';
export { Facts } from './Facts';
export { Badge, Banner, EmptyState, ProgressBar, ToneIcon, type Tone } from './Feedback';
export { Field } from './Field';
export { FileField } from './FileField';
export { LinkList } from './LinkList';
export { NumberField } from './NumberField';
export { Panel } from './Panel';
export { TextField } from './TextField';
export { Tooltip } from './Tooltip';
