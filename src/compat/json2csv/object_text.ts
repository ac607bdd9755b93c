/** The text of an object, if it has any, before quoting. */
export function textOfObject(value: unknown): string | undefined {
  const json: string | undefined = value === null ? undefined : JSON.stringify(value);
  if (json?.[0] !== '"') return json;
  return json.includes("\\") ? JSON.parse(json) : json.slice(1, -1);
}
