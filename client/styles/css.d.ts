/** The build gives a script that imports a style sheet its minified text. */
declare module "*.css" {
  const text: string;
  export default text;
}
