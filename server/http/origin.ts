/** Whether a request comes from no web page, from a page of this server, or from a page that the operator allows. */
export function isAllowedOrigin(
  origin: string | undefined,
  host: string | undefined,
  allowed: readonly string[],
): boolean {
  if (origin === undefined || allowed.includes(origin) || allowed.includes('*')) return true;
  return URL.canParse(origin) && new URL(origin).host === host?.toLowerCase();
}

export const FOREIGN_ORIGIN = 'pages from this origin are not allowed; the operator can allow them with --origin';
