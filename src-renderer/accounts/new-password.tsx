import { Group, PasswordInput, Text } from '@mantine/core';
import { IconCheck, IconPoint } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { PASSWORD_RULES } from '../../src-shared/accounts/password-rules';

interface Props {
  label?: string;
  value: string;
  error?: string;
  onChange(password: string): void;
}

export const REVEAL = { 'aria-label': 'Show the password', tabIndex: 0 };

/** The rules show as they are met, and the password can be looked at, so it is typed only once. */
export function NewPassword({ label = 'Password', value, error, onChange }: Props): ReactNode {
  return (
    <div>
      <PasswordInput
        label={label}
        autoComplete="new-password"
        visibilityToggleButtonProps={REVEAL}
        value={value}
        error={error}
        aria-invalid={error !== undefined}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      <Group component="ul" gap="2px 12px" p={0} m={0} mt={6} aria-label="A password needs">
        {PASSWORD_RULES.map(({ needs, isMet }) => (
          <Text
            key={needs}
            component="li"
            size="xs"
            c={isMet(value) ? undefined : 'dimmed'}
            display="flex"
            style={{ alignItems: 'center', gap: 2 }}
          >
            {isMet(value) ? (
              <IconCheck size={14} color="var(--mantine-primary-color-filled)" role="img" aria-label="Met:" />
            ) : (
              <IconPoint size={14} />
            )}
            {needs}
          </Text>
        ))}
      </Group>
    </div>
  );
}
