/** What the name of a key says about its value, in the words that APIs and exports have in common. */

/** The keys under which a schema gives the name of a column, the likeliest first. */
export const NAME_KEYS = /^(?:(?:column_?|field_?)?name|title|label|text|field|id|key)$/i;

/** Words for the answer itself: its paging, its status and its making. */
const ABOUT_THE_ANSWER = new Set(
  ("page pages paging pagination per cursor next prev previous offset limit skip start end total " +
    "count cnt found returned size more truncated incomplete max result results item items record " +
    "records rows entries elements hits meta metadata info link links self href url uri status " +
    "success ok code message msg error errors warning warnings took elapsed timed out time " +
    "timestamp date generated updated server version api schema context odata request response " +
    "trace correlation query params parameters token continuation etag kind type object expand " +
    "jsonrpc copyright license attribution has is at of num number last first current ms")
    .split(" "),
);

/** Keys that say nothing but "here are the records". An order has `items` too, so that is weaker. */
const LISTS =
  /^(?:data|results?|records|rows|hits|edges|nodes|features|values?|entries|list|docs|documents|content|elements|response|payload|resources)$/i;
const SCHEMAS =
  /^(?:columns?|cols|fields|schema|headers?|column_?(?:names|headers|info)|meta(?:data)?|errors|warnings|_?links)$/i;

function wordsOf(key: string): string[] {
  return key.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase().match(/\p{L}+/gu) ?? [];
}

/** Whether a key such as `total_pages` or `requestId` describes the answer and not its subject. */
export function isAboutTheAnswer(key: string): boolean {
  const words = wordsOf(key);
  const subject = words.length > 1 && words.at(-1) === "id" ? words.slice(0, -1) : words;
  return subject.length > 0 && key !== "number" &&
    subject.every((word) => ABOUT_THE_ANSWER.has(word));
}

/** Whether a key such as `id` or `order_number` names the thing that its object is. */
export function isIdentity(key: string): boolean {
  return !isAboutTheAnswer(key) &&
    /^(?:id|uuid|guid|number|no|nr|ref|reference)$/.test(wordsOf(key).at(-1) ?? "");
}

export function isListKey(key: unknown): boolean {
  return typeof key === "string" && LISTS.test(key);
}

/** Whether a key such as `line_items` names the parts of the thing that it is in. */
export function isPartsKey(key: unknown): boolean {
  return typeof key === "string" && /(?:items|lines|positions|products|details|parts)$/i.test(key);
}

/** Whether a key names a list that describes the records. */
export function isSchemaKey(key: unknown): boolean {
  return typeof key === "string" && SCHEMAS.test(key);
}

/** Whether keys look like data, such as IDs, dates, codes or paths, and not like names of fields. */
export function areData(keys: readonly string[]): boolean {
  const most = 0.8 * keys.length;
  const count = (pattern: RegExp) => keys.filter((key) => pattern.test(key)).length;
  if (keys.length === 0) return false;
  if (count(/^[-+]?\d|\d{3}|\d[a-z]+\d|.[/@]|\w\.\w+\.\w|^-\w{8}/i) >= most) return true;
  // `u1` and `u2`, but not `address1`, `address2` and `city`.
  const stems = new Set(keys.map((key) => key.replace(/\d+$/, "#")));
  if (stems.size === 1 && [...stems][0].endsWith("#")) return true;
  const isOneLength = keys.every((key) => key.length === keys[0].length);
  if (keys.length >= 2 && isOneLength && count(/^[A-Z]{2,}$/) >= most) return true;
  return keys.length >= 6 && isOneLength && count(/^[a-z]{2,3}$/) >= most;
}

/** Whether keys count 0, 1, 2 and so on, as the elements of an array would. */
export function areIndexes(keys: readonly string[]): boolean {
  return keys.length > 0 && keys.every((key, index) => key === String(index));
}
