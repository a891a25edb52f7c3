// `node --import polylisp/register` lets `import` and `require` take Lisp files.
export {};
