const FILENAME_LENGTH = 255;

/** A `Content-Disposition` (RFC 6266): the name in UTF-8, and in ASCII for old clients. */
export function attachment(filename: string): string {
  const name = [...filename.toWellFormed()].slice(-FILENAME_LENGTH).join("")
    .replace(/[\p{Cc}\p{Bidi_Control}/\\]/gu, "_");
  const ascii = name.replace(/[^ -~]|["%;]/gu, "_");
  const utf8 = encodeURIComponent(name)
    .replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
  return `attachment; filename="${ascii}"; filename*=UTF-8''${utf8}`;
}

/** The same for an object in a bucket, which is saved under the last part of its key. */
export function attachmentOfKey(key: string): string {
  return attachment(key.slice(key.lastIndexOf("/") + 1));
}
