import { createTheme, type CSSVariablesResolver } from '@mantine/core';
import { speech } from '../language/words';

const closeButtonProps = { 'aria-label': 'Close' };

export const theme = createTheme({
  fontFamily: "'Inter Variable', system-ui, 'Other scripts', sans-serif",
  headings: {
    fontWeight: '600',
    sizes: { h3: { fontSize: '18px' }, h4: { fontSize: '16px' }, h5: { fontSize: '14px' } },
  },
  primaryColor: 'pine',
  primaryShade: { light: 7, dark: 7 },
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    pine: [
      '#ecf7f4',
      '#d6ece6',
      '#acd9cd',
      '#7fc5b3',
      '#5ab39d',
      '#3a9c86',
      '#2a8370',
      '#1f6b5c',
      '#18574b',
      '#11433a',
    ],
    dark: [
      '#dfe5e3',
      '#c0c8c5',
      '#a0aaa7',
      '#7c8683',
      '#454e4b',
      '#39413f',
      '#2a302e',
      '#1f2423',
      '#191d1c',
      '#121514',
    ],
  },
  components: {
    Text: { defaultProps: { size: 'sm' } },
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600, radius: 'sm' } },
    Alert: { defaultProps: { py: 8, px: 'sm' } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] } },
    Modal: { defaultProps: { centered: true, closeButtonProps }, styles: { title: { fontWeight: 600 } } },
    Drawer: { defaultProps: { position: 'right', closeButtonProps }, styles: { title: { fontWeight: 600 } } },
    Tooltip: {
      defaultProps: { openDelay: 300, multiline: true, maw: 360, events: { hover: true, focus: true, touch: false } },
    },
    NumberInput: { defaultProps: { decimalSeparator: speech.marks.decimal } },
    PasswordInput: { defaultProps: { visibilityToggleButtonProps: { 'aria-label': 'Show or hide' } } },
    Select: { defaultProps: { allowDeselect: false } },
  },
});

/** Mantine's own greys and reds fall short of WCAG's contrast for small text. */
export const contrastingColours: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#5b6562',
    '--mantine-color-placeholder': '#6d7774',
    '--mantine-color-error': '#c22626',
    '--mantine-color-red-filled': '#c92a2a',
    '--mantine-color-red-light-color': '#a81f1f',
    '--mantine-color-yellow-light-color': '#7a4d00',
  },
  dark: {
    '--mantine-color-dimmed': '#a9b3b0',
    '--mantine-color-placeholder': '#929c99',
    '--mantine-color-error': '#ff8f8f',
    '--mantine-color-red-filled': '#c92a2a',
  },
});
