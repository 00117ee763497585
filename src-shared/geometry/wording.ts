const figure = (number: number, places: number): string =>
  number.toLocaleString('en', { maximumFractionDigits: places });

/** `0.35 m²`, `1,204.5 m²`, `25.2371 ha`. */
export function areaText(squareMetres: number): string {
  if (squareMetres < 10_000) return `${figure(squareMetres, squareMetres < 1 ? 3 : squareMetres < 100 ? 2 : 1)} m²`;
  return `${figure(squareMetres / 10_000, squareMetres < 1e7 ? 4 : 0)} ha`;
}

/** `42.75 m`, `12.408 km`. */
export function lengthText(metres: number): string {
  return metres < 10_000 ? `${figure(metres, 2)} m` : `${figure(metres / 1000, 3)} km`;
}
