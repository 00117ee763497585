/** What other systems call the parts of a sign-in, in lower case and with nothing between the words. */
const OTHER_NAMES: Record<string, string[]> = {
  organisation: ['organization', 'company', 'companyname', 'organisationname', 'organizationname'],
  name: ['adminname', 'fullname', 'displayname'],
  email: ['adminemail', 'emailaddress', 'username'],
  password: ['newpassword', 'adminpassword'],
  code: ['token', 'resettoken', 'resetcode', 'recoverycode', 'invitetoken', 'invitecode', 'invite', 'invitation'],
  refreshToken: ['token', 'refresh'],
};

/** Finds each of `names` under any of its spellings, and leaves out whatever else was sent. */
export function underUsualNames(names: string[]): (sent: unknown) => unknown {
  return (sent) => {
    if (typeof sent !== 'object' || sent === null || Array.isArray(sent)) return sent;
    const given = new Map(Object.entries(sent).map(([key, value]) => [key.toLowerCase().replace(/[_-]/g, ''), value]));
    const parts = [given.get('firstname'), given.get('lastname')].filter((part) => typeof part === 'string');
    if (parts.length > 0 && !given.has('name')) given.set('name', parts.join(' '));
    const valueOf = (name: string): unknown =>
      given.get([name.toLowerCase(), ...(OTHER_NAMES[name] ?? [])].find((each) => given.has(each)) ?? name);
    return Object.fromEntries(names.map((name) => [name, valueOf(name)]));
  };
}
