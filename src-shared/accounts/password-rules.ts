export const PASSWORD_LIMIT = 200;

export const PASSWORD_RULES: { needs: string; isMet(password: string): boolean }[] = [
  { needs: 'at least 8 characters', isMet: (password) => Array.from(password).length >= 8 },
  { needs: 'an upper-case letter', isMet: (password) => /\p{Lu}/u.test(password) },
  { needs: 'a lower-case letter', isMet: (password) => /\p{Ll}/u.test(password) },
  { needs: 'a digit', isMet: (password) => /\p{Nd}/u.test(password) },
];

export function passwordProblem(password: string): string | null {
  const missing = PASSWORD_RULES.filter(({ isMet }) => !isMet(password.normalize('NFKC'))).map(({ needs }) => needs);
  if (password.length > PASSWORD_LIMIT) return `Use at most ${PASSWORD_LIMIT} characters.`;
  return missing.length === 0 ? null : `The password needs ${new Intl.ListFormat('en-GB').format(missing)}.`;
}
