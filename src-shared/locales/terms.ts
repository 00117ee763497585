/** Words that the code makes from keys, or holds as keys, so that the search for messages cannot see them. */
export const TERMS = [
  // Rights, the lines of an address, text styles, what a bundle refers to, and what a GPX file holds.
  ['View', 'Create', 'Edit', 'Delete'],
  ['Street', 'Town', 'Region', 'Postcode', 'Country', 'Latitude', 'Longitude'],
  ['Title', 'Subtitle', 'Heading', 'Body', 'Small'],
  ['Profile', 'Entity', 'Field', 'Lookup', 'Option', 'Unit', 'Record'],
  ['Waypoint', 'Route', 'Track'],
  ['Record sheet', 'Records now', 'Attachments', 'Tenure relationship'],
  // What a notice's icon is called, and a key.
  ['info', 'success', 'warning', 'error', 'Enter'],
  // The parts of a date in a box's placeholder.
  ['YYYY', 'MM', 'DD'],
  // These stand inside the core's messages.
  ['KB', 'MB', 'GB'],
  ['view', 'create', 'edit', 'delete'],
  ['profile', 'entity', 'field', 'lookup', 'option', 'unit', 'record', 'column', 'group', 'repeat', 'section'],
  ['invitation', 'code', 'sheet', 'layer', 'party', 'point', 'line', 'polygon', 'certificate', 'key'],
  ['The group {label}', 'The lookup {label}', 'the group {label}', 'the section {label}'],
  ['first', 'previous', 'next', 'last'],
].flat();
