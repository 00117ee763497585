/** The same numbers for the same seed. */
export function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

export const pickWith = (random) => (items) => items[Math.floor(random() * items.length)];

/** The numbers and texts that a question is compared with, so that answers fall on both sides of each. */
function hintsFor(item, form) {
  const sources = form.all.flatMap((each) =>
    each.logic.filter(({ source }) => each === item || source.includes(`\${${item.name}}`)),
  );
  const text = sources.map(({ source }) => source.replace(/\$\{.*?\}/g, '')).join(' ');
  return {
    numbers: (text.match(/\d+(\.\d+)?/g) ?? []).map(Number),
    texts: [...text.matchAll(/'([^']*)'/g)].map(([, each]) => each),
  };
}

/** An answer for a field, whether or not its rules allow it. One in five is left out. Dates are up to March 2024. */
export function randomAnswer({ field, node }, item, form, random) {
  const pick = pickWith(random);
  const { numbers, texts } = (item.hints ??= hintsFor(item, form));
  const options = field.lookup ? node.model.context.options(field.lookup).options : [];
  const named = (item.named ??= options.filter(({ code, value = code }) => texts.includes(value)));
  const code = () => pick(named.length > 0 && random() < 0.5 ? named : options)?.code ?? null;
  const number = () => pick([...numbers, 0, Math.floor(random() * 120)]) + pick([-1, 0, 0, 1]);
  const day = () => new Date(Date.UTC(2024, 2, 29 - Math.floor(random() ** 6 * 30_000))).toISOString().slice(0, 10);
  const clock = () => new Date(random() * 86_400_000).toISOString().slice(11, 19);
  const answers = {
    choice: code,
    multi_choice: () => [...new Set(Array.from({ length: pick([1, 1, 2, 3]) }, code))],
    integer: () => Math.round(number()),
    decimal: () => number() + pick([0, 0.25, 0.1]),
    date: day,
    date_time: () => `${day()}T${clock()}`,
    time: clock,
    geometry: () => (field.shape === 'point' ? 'POINT (36.82 -1.29)' : null),
    photo: () => [{ hash: '0'.repeat(64), name: 'scan.jpg', size: 4 }],
    text: () => pick([...texts, 'Amina', 'two words', '0712345678', 'a@example.org', '12']),
  };
  return random() < 0.2 ? null : (answers[field.type === 'long_text' ? 'text' : field.type]?.() ?? null);
}
