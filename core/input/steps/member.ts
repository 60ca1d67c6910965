/** Names the dump in an archive. Unpacking comes before all steps, so this one adds no node. */
import { text } from '../step';

export const member = {
  settings: {
    member: text({
      flag: '--member',
      placeholder: 'NAME',
      label: 'File in the archive',
      help: 'the dump in an archive of several files',
      describe: (name) => `"${name}" of an archive`,
    }),
  },
};
