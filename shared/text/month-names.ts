/** Each month's names in English, German, French, Spanish, Portuguese, Italian and Dutch. The first is the one kept. */
export const MONTH_NAMES = [
  "Jan january januar janvier enero janeiro gennaio januari",
  "Feb february februar février febrero fevereiro febbraio februari",
  "Mar march märz mrz mars marzo março maart",
  "Apr april avril abril aprile",
  "May mai mayo maio maggio mei",
  "Jun june juni juin junio junho giugno",
  "Jul july juli juillet julio julho luglio",
  "Aug august août agosto augustus",
  "Sep september sept septembre septiembre setembro settembre",
  "Oct october okt oktober octobre octubre outubro ottobre",
  "Nov november novembre noviembre novembro",
  "Dec december dez dezember décembre diciembre dezembro dicembre",
].map((names) => names.split(" "));
