/** What happens while a dump is mounted. */
import { kind } from '../kind';

export const MOUNT_KINDS = {
  mount: kind<{ text: string }>({ severity: 'warning', say: ({ text }) => text }),
};
