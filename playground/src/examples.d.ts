// The build turns a source file into its text.
declare module "*.hcl" { const text: string; export default text; }
declare module "*.dax" { const text: string; export default text; }
declare module "*.shen" { const text: string; export default text; }
declare module "*.pocket" { const text: string; export default text; }
declare module "*.ljsp" { const text: string; export default text; }
