import { Input } from '@mantine/core';
import { type ReactNode, useId } from 'react';
import type { WidgetProps } from './widget';

/** The label, hint and error around a widget that has several controls, or none. */
export function Frame({
  frame,
  state,
  onBlur,
  children,
}: Pick<WidgetProps, 'frame' | 'state' | 'onBlur'> & { children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <Input.Wrapper
      {...frame}
      id={id}
      labelElement="div"
      role="group"
      aria-label={state.label}
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || onBlur()}
    >
      {/* The inputs inside have labels of their own. */}
      <Input.Wrapper mb={frame.description || frame.error ? 5 : 0}>{children}</Input.Wrapper>
    </Input.Wrapper>
  );
}
