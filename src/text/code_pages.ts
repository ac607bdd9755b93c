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

/**
 * Multi-byte and non-Latin encodings, each with the letters that its text is mostly made of, and
 * some of the commonest in tables. Short Chinese is valid Korean too, but has none of the latter.
 */
const SCRIPTS: [label: string, letters: RegExp, common: RegExp][] = [
  ["windows-1251", /[А-Я]?[а-яё]{2,}|[А-Я]{2,}(?![а-я])/gu, /[оеа][тнрлм]/g],
  ["shift_jis", /[ぁ-ヿ一-鿿]+/gu, /[ぁ-ヿ日金名]/g],
  ["euc-kr", /[가-힣]+/gu, /[이일자가기금명사서수시지번김고]/g],
  ["gbk", /[一-鿿]+/gu, /[日期名金中人交时间号数北京市年额]/g],
  ["big5", /[一-鿿]+/gu, /[日期名金中人交時間號數北台市年額]/g],
];

/** The likeliest encodings of a sample that is not UTF-8, and whether the first is plain to see. */
export function guessEncoding(sample: Uint8Array): { labels: string[]; plain: boolean } {
  const text = decodeWindows1252(sample);
  const one = (label: string, plain = false) => ({ labels: [label], plain });
  if (/^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/.test(text)) return one("utf-16le");
  const labels = /[\x80-\u2122]{4}|\ufffd|[ƒ‚][^\s]ƒ/.test(text) ? likeliestScripts(sample) : [];
  if (labels.length > 0) return { labels, plain: false };
  if (MAC_ROMAN.test(text)) return one("macintosh");
  if (CENTRAL_EUROPEAN.test(text)) return one("windows-1250");
  if (TURKISH.test(text)) return one("windows-1254");
  return one("windows-1252", !NOT_WORDS.test(text) && indexOfUtf8(sample) < 0);
}

/** The encodings in which the sample reads best, if there is little to choose between them. */
function likeliestScripts(sample: Uint8Array): string[] {
  const scores = SCRIPTS.map(([label, letters, common]) => {
    try {
      const text = new TextDecoder(label).decode(sample, { stream: true });
      const share = (of: RegExp) =>
        (text.match(of)?.join("").length ?? 0) / text.replace(/[\0-~]/g, "").length;
      return share(letters) > 0.6 ? share(letters) + Math.min(4 * share(common), 0.5) : 0;
    } catch {
      return 0; // This runtime lacks the encoding.
    }
  });
  const least = Math.max(...scores, 0.8) - 0.1;
  return SCRIPTS.flatMap(([label], i) => scores[i] > least ? label : []);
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
