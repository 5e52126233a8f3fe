// A share link holds the source after `#tt=` or `#ls=`: UTF-8, raw DEFLATE, and base64url.
// That part of an address is never sent to the host. `#open=` and a name leads to a file of the menu.

const MOST_CHARACTERS = 2_000_000;

export async function makeLink(text, suffix) {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return new URL(`#${suffix}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`, location).href;
}

// The name after `#open=`, or null if `hash` is not such a link.
export function readName(hash) {
  return hash.startsWith("#open=") ? new URLSearchParams(hash.slice(1)).get("open") : null;
}

// Gives null if `hash` is no share link, and throws if it is a damaged one.
export async function readLink(hash) {
  const [, suffix, code] = hash.match(/^#(tt|ls)=(.*)$/) ?? [];
  if (!suffix) return null;
  const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  const reader = unpacked.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let part; !(part = await reader.read()).done; ) {
    text += part.value;
    if (text.length > MOST_CHARACTERS) throw new RangeError("too long");
  }
  return { text: text.replace(/\r\n?/g, "\n"), suffix };
}
