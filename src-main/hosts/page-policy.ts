/** The Vite server that `npm run dev` starts. */
export const developmentServer = (): string | undefined => process.env.FIELDSTONE_DEV_SERVER || undefined;

/** The headers that every host sends with the page. Nothing loads from a network, and no inline script runs. */
export function pageHeaders(): Record<string, string> {
  const development = developmentServer();
  const policy = [
    "default-src 'none'",
    // Hot reload needs an inline preamble and a socket.
    `script-src 'self'${development ? " 'unsafe-inline'" : ''}`,
    `connect-src 'self'${development ? ` ${development.replace('http', 'ws')}` : ''}`,
    // Mantine writes its theme into style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'content-security-policy': policy.join('; '),
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
  };
}
