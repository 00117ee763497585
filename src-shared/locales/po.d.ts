declare module '*.po' {
  const catalogue: import('../language/translator').Catalogue;
  export default catalogue;
}
