-- The app splits and folds the words itself, so the tokenizer only has to cut at spaces.
CREATE VIRTUAL TABLE `record_search` USING fts5(`words`, content='', contentless_delete=1, tokenize='ascii');
