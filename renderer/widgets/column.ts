/** This type describes a column of a DataTable. */
export interface Column<Row> {
  title: string;
  /** In the notation of a CSS grid. */
  width: string;
  /** What it sorts by. Text is searched too; numbers stand at the right. */
  value: (row: Row) => string | number;
  text?: (row: Row) => string;
  /** From 0 to 1: the length of a bar under the text. */
  share?: (row: Row) => number;
  isAlert?: (row: Row) => boolean;
}
