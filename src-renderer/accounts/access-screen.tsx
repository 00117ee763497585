import { Box, Tabs } from '@mantine/core';
import type { ComponentType, ReactNode } from 'react';
import { useLocation, useRoute } from 'wouter';
import { useAppState } from '../core/app-state';
import { paths } from '../core/paths';
import { ScreenBody, ScreenHeader } from '../parts/screen';
import { AccessDenied } from '../parts/states';
import { AuditTab } from './audit-tab';
import { RolesTab } from './roles-tab';
import { SecurityTab } from './security-tab';
import { TokensTab } from './tokens-tab';
import { UsersTab } from './users-tab';

const TABS: [key: string, label: string, Tab: ComponentType][] = [
  ['users', 'Users', UsersTab],
  ['roles', 'Roles', RolesTab],
  ['tokens', 'API tokens', TokensTab],
  ['audit', 'Audit log', AuditTab],
  ['security', 'Security', SecurityTab],
];

/** Who may come in, and what they may do. */
export default function AccessScreen(): ReactNode {
  const { user, organisation } = useAppState();
  const [, navigate] = useLocation();
  const [, route] = useRoute(`${paths.access}/:tab`);
  if (user.role !== 'admin') return <AccessDenied text="Only an administrator may manage users and roles." />;
  return (
    <>
      <ScreenHeader title="Users and access" about={organisation} />
      <Tabs
        value={TABS.find(([key]) => key === route?.tab)?.[0] ?? 'users'}
        onChange={(tab) => navigate(`${paths.access}/${tab}`, { replace: true })}
        keepMounted={false}
        style={{ display: 'flex', flex: 1, flexDirection: 'column', minHeight: 0 }}
      >
        <Tabs.List px={20}>
          {TABS.map(([key, label]) => (
            <Tabs.Tab key={key} value={key}>
              {label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <ScreenBody>
          {TABS.map(([key, , Tab]) => (
            <Tabs.Panel key={key} value={key} tabIndex={0}>
              <Box maw={920}>
                <Tab />
              </Box>
            </Tabs.Panel>
          ))}
        </ScreenBody>
      </Tabs>
    </>
  );
}
