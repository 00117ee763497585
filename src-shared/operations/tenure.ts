export const tenureOperations = {};
