import type { ReactNode } from 'react';
import type { WidgetProps } from './widget';
import classes from './widgets.module.css';

const widthOf = (text: string): string => `calc(${Array.from(text).length}ch + 22px)`;

interface InputProps extends Pick<WidgetProps, 'placeholder' | 'onBlur'>, Partial<WidgetProps['frame']> {
  'aria-label'?: string;
  readOnly: boolean;
  tabIndex?: number;
  variant?: 'filled';
  leftSection?: ReactNode;
  leftSectionWidth?: string;
  rightSection?: ReactNode;
  rightSectionWidth?: string;
}

/** What every one-line input takes. A locked one is read-only, and not disabled, so that it stays legible. */
export function inputProps({ frame, state, placeholder, onBlur }: WidgetProps<unknown>, after?: ReactNode): InputProps {
  const { prefix, suffix, enabled } = state;
  const button = enabled && after;
  return {
    ...frame,
    ...(!frame.label && { 'aria-label': state.label }),
    placeholder: enabled ? placeholder : undefined,
    onBlur,
    readOnly: !enabled,
    ...(!enabled && { tabIndex: -1, variant: 'filled' }),
    ...(prefix && { leftSection: <span className={classes.affix}>{prefix}</span>, leftSectionWidth: widthOf(prefix) }),
    ...((suffix || button) && {
      rightSection: (
        <>
          {suffix && <span className={classes.affix}>{suffix}</span>}
          {button}
        </>
      ),
      rightSectionWidth: suffix ? `calc(${widthOf(suffix)} + ${button ? 28 : 0}px)` : '34px',
    }),
  };
}
