import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { typeOf } from '../../src-shared/fields/catalogue';
import type { WidgetProps } from './widget';

export function DefinitionOnlyWidget({ field, frame }: WidgetProps): ReactNode {
  return <TextInput {...frame} disabled placeholder={`${typeOf(field).name}: cannot be filled in with this version`} />;
}
