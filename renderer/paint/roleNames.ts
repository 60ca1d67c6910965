import type { Role, Segment } from '../../core/layout/roles';

interface RoleInfo {
  readonly label: string;
  /** The key that picks its brush. */
  readonly key: string;
  readonly meaning: string;
  /** The theme's name for its colour. */
  readonly token?: `--role-${string}`;
}

export const ROLE_INFO: Readonly<Record<Role, RoleInfo>> = {
  data: { label: 'Data', key: 'D', meaning: 'Protected by the code, and exported', token: '--role-data' },
  parity: { label: 'Parity', key: 'P', meaning: 'The ECC bytes of the codeword', token: '--role-parity' },
  protected: {
    label: 'Protected',
    key: 'O',
    meaning: 'Protected only: covered by the code, not exported',
    token: '--role-protected',
  },
  user: {
    label: 'Unprotected',
    key: 'U',
    meaning: 'Exported, but covered by no code',
    token: '--role-unprotected',
  },
  spare: { label: 'Spare', key: 'S', meaning: 'Added to an export with spare', token: '--role-spare' },
  field: { label: 'Field', key: 'F', meaning: 'A named spare field, such as a tag', token: '--role-field' },
  none: { label: 'Nothing', key: 'X', meaning: 'Erases: no role' },
};

const NOUNS: Readonly<Record<Role, string>> = {
  data: 'data',
  parity: 'parity',
  protected: 'protected only',
  user: 'unprotected user data',
  spare: 'spare',
  field: 'field',
  none: 'no role',
};

/** "parity, codeword 2", or "field tags". */
export function describeRole({
  role,
  codeword,
  fieldName,
}: Pick<Segment, 'role' | 'codeword' | 'fieldName'>): string {
  const noun = fieldName === undefined ? NOUNS[role] : `${NOUNS[role]} ${fieldName}`;
  return codeword === undefined ? noun : `${noun}, codeword ${codeword + 1}`;
}
