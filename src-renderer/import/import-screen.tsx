import type { ReactNode } from 'react';
import type { Profile } from '../../src-shared/profile/profile';

export default function ImportScreen(_props: { profile: Profile; entity?: string }): ReactNode {
  return null;
}
