import type { ReactNode } from 'react';
import type { Profile } from '../../src-shared/profile/profile';

export default function ReviewScreen(_props: { profile: Profile }): ReactNode {
  return null;
}
