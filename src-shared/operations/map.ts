export const mapOperations = {};
