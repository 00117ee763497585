import { Select, type SelectProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Role, ROLE_NAMES, ROLES } from '../../src-shared/accounts/rights';

const CHOICES = ROLES.map((value) => ({ value, label: ROLE_NAMES[value] }));

export function RoleSelect({
  onChange,
  ...shown
}: Pick<SelectProps, 'label' | 'aria-label' | 'size' | 'w' | 'disabled'> & {
  value: Role;
  onChange(role: Role): void;
}): ReactNode {
  return <Select {...shown} data={CHOICES} onChange={(role) => role && onChange(role as Role)} />;
}
