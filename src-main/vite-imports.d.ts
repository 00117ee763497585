/** See `build/script-text.ts`. */
declare module '*?script' {
  const script: string;
  export default script;
}
