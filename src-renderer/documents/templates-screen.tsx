import type { ReactNode } from 'react';
import type { Profile } from '../../src-shared/profile/profile';

export default function TemplatesScreen(_props: { profile: Profile }): ReactNode {
  return null;
}
