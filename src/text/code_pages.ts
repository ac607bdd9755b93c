/** Tells Windows-1252 from other text that is not UTF-8, by whether it reads as words. */
import { characterLength } from "./utf8.ts";

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. Node 20 decodes these wrongly. */
const C1 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

/** The string of some UTF-16 code units. */
export function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 4096));
  }
  return text;
}

/** Bytes that the code page leaves undefined become U+FFFD. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return fromCodeUnits(bytes).replace(
    /[\x80-\x9f]/g,
    (control) => C1[control.charCodeAt(0) - 0x80],
  );
}

/** What Western text does not hold, and other text does when it is read as Windows-1252. */
const CENTRAL_EUROPEAN =
  /[a-z][³¹¿¥£¾¼][a-zà-ÿ]|(?:^|\s)[£¯][a-zó]{2}|[øìè]\p{L}*[íý]|[íáýšž]\p{L}*[øì]|[a-z]{2}[¹³ñæ]œ|œæ|œ[ckmln]|[a-z]û[a-z]*õ/u;
const TURKISH = /[a-z]ý[a-z]*[þðý]|[þð][a-z]*ý|[a-z]þ|Ý[a-z]/;
/** Mac Roman has its small accented letters where Windows-1252 has capitals and signs. */
const MAC_ROMAN = /[a-z][ŽŸŠŒ]|[A-Z][ŽŸŠ][a-z]|[a-z][‡ˆ][a-z]/;
const NOT_WORDS =
  /[\0\ufffd]|[À-ÿ]{4}|[\x80-\u2122]{6}|[a-zà-ÿ][À-ÖØ-Þ]|[A-Za-zÀ-ÿ][‚ƒ„ˆ˜¤¦¨¬¯¸]|[ÂÃÄ-ßþÿ][^\p{L}\s.,;:"'|-]|(?<!\p{L})[ÂÃþÿ]|[^Aa\s]ÿ(?<![oeu]ÿ)|[ÂÃ](?!\p{L})/u;

/** Multi-byte and non-Latin encodings, each with the letters that its text is mostly made of. */
const SCRIPTS: [label: string, letters: RegExp][] = [
  ["windows-1251", /[А-Я]?[а-яё]{2,}/gu],
  ["shift_jis", /[ぁ-ヿ][ぁ-ヿ一-鿿]*|[一-鿿]+/gu],
  ["euc-kr", /[가-힣]+/gu],
  ["gbk", /[一-鿿]+/gu],
  ["big5", /[一-鿿]+/gu],
];

/** The likeliest encoding of a sample that is not UTF-8, and whether that is plain to see. */
export function guessEncoding(sample: Uint8Array): { label: string; plain: boolean } {
  const text = decodeWindows1252(sample);
  if (/^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/.test(text)) return { label: "utf-16le", plain: false };
  let label = "windows-1252";
  if (/[\x80-\u2122]{4}|\ufffd|[ƒ‚][^\s]ƒ/.test(text)) label = likeliestScript(sample) ?? label;
  if (label !== "windows-1252") return { label, plain: false };
  if (MAC_ROMAN.test(text)) return { label: "macintosh", plain: false };
  if (CENTRAL_EUROPEAN.test(text)) return { label: "windows-1250", plain: false };
  if (TURKISH.test(text)) return { label: "windows-1254", plain: false };
  return { label, plain: !NOT_WORDS.test(text) && indexOfUtf8(sample) < 0 };
}

function likeliestScript(sample: Uint8Array): string | undefined {
  let best = { label: undefined as string | undefined, share: 0.7 };
  for (const [label, letters] of SCRIPTS) {
    let text: string;
    try {
      text = new TextDecoder(label).decode(sample, { stream: true });
    } catch {
      continue; // This runtime lacks the encoding.
    }
    const share = (text.match(letters)?.join("").length ?? 0) / text.replace(/[\0-~]/g, "").length;
    if (share > best.share) best = { label, share };
  }
  return best.label;
}

/** The first pair of bytes that is far likelier UTF-8 (`Ã©`, `â€`) than Windows-1252, or -1. */
export function indexOfUtf8(bytes: Uint8Array): number {
  for (let at = 0; at + 1 < bytes.length; at++) {
    const lead = bytes[at];
    if (lead < 0xc2 || !((lead <= 0xc5) || lead === 0xe2 || lead === 0xf0)) continue;
    if (characterLength(bytes, at, at + 2) > 0) return at;
  }
  return -1;
}
