// Where `inspect` breaks lines: an object on one line if it fits, short array items in a grid.

/**
 * An object whose parts are already text.
 * @typedef {object} Shape
 * @property {string} head What comes before the bracket, such as `Map(2)`; may be empty.
 * @property {"[]" | "{}"} brackets
 * @property {string[]} items
 * @property {number} elements How many of the items at the front may go in a grid.
 * @property {boolean} isNumeric A grid is aligned to the right.
 * @property {boolean} isLabelled The head is a value's own text, such as `[Function: f]`.
 */

const ESCAPE = String.fromCharCode(27);
const COLOUR = new RegExp(`${ESCAPE}\\[\\d+m`, "g");

/** @param {string} text */
const plain = (text) => (text.includes(ESCAPE) ? text.replace(COLOUR, "") : text);

/** @type {{ none: RegExp, double: RegExp } | undefined} */
let classes;

/** How many columns of a terminal a text takes. @param {string} text */
export function widthOf(text) {
  if (/^[ -~]*$/.test(text)) return text.length;
  // These take a while to build, so they are not literals.
  const { none, double } = (classes ??= {
    none: new RegExp("[\\p{Mn}\\p{Me}\\p{Cc}\\p{Cf}]", "u"),
    double: new RegExp(
      "[\\p{Emoji_Presentation}\\u1100-\\u115F\\u2E80-\\u303E\\u3041-\\uA4CF\\uAC00-\\uD7A3" +
        "\\uF900-\\uFAFF\\uFE30-\\uFE6F\\uFF01-\\uFF60\\uFFE0-\\uFFE6\\u{20000}-\\u{3FFFD}]",
      "u",
    ),
  });
  let width = 0;
  for (const letter of plain(text).normalize()) {
    width += none.test(letter) ? 0 : double.test(letter) ? 2 : 1;
  }
  return width;
}

/**
 * How many columns make a grid of these cells look about square, or 1 if they suit no grid.
 * @param {number[]} widths @param {number} count Items in all, with any that follow the grid.
 * @param {number} room @param {number} most
 */
function gridColumns(widths, count, room, most) {
  const GAP = ", ".length;
  const TALLNESS = 2.5;
  const widest = widths.reduce((a, b) => Math.max(a, b));
  const pitch = widest + GAP;
  const used = widths.reduce((sum, width) => sum + width + GAP, 0);
  const isEven = widest <= 6 || used / pitch > 5;
  if (!isEven || pitch * 3 >= room) return 1;
  const slack = Math.sqrt(pitch - used / count);
  const typical = Math.max(pitch - 3 - slack, 1);
  const square = Math.round(Math.sqrt(TALLNESS * typical * widths.length) / typical);
  return Math.min(square, Math.floor(room / pitch), most);
}

/** @param {Shape} shape @param {number} room @param {number} compact */
function grid({ items, elements, isNumeric }, room, compact) {
  const cells = items.slice(0, elements);
  const widths = cells.map(widthOf);
  const columns = gridColumns(widths, items.length, room, Math.min(compact * 4, 15));
  if (columns <= 1) return undefined;
  const columnWidths = Array(columns).fill(0);
  widths.forEach((width, at) => {
    columnWidths[at % columns] = Math.max(columnWidths[at % columns], width);
  });
  const rows = [];
  for (let start = 0; start < cells.length; start += columns) {
    const row = cells.slice(start, start + columns).map((text, column, { length }) => {
      const padding = " ".repeat(columnWidths[column] - widths[start + column]);
      if (column === length - 1) return isNumeric ? padding + text : text;
      return isNumeric ? `${padding}${text}, ` : `${text}, ${padding}`;
    });
    rows.push(row.join(""));
  }
  return [...rows, ...items.slice(elements)];
}

/** @param {string[]} items @param {number} reserved @param {number} breakLength */
function fits(items, reserved, breakLength) {
  return items.reduce((sum, item) => sum + plain(item).length + 1, reserved) <= breakLength;
}

/**
 * @param {Shape} shape
 * @param {{ compact: number | boolean, breakLength: number }} options
 * @param {number} indentation
 * @param {number} height How many levels of objects its last object-valued part has, with itself.
 */
export function lay(shape, { compact, breakLength }, indentation, height) {
  const { head, items, isLabelled } = shape;
  const open = (head && `${head} `) + shape.brackets[0];
  const close = shape.brackets[1];
  const margin = "\n" + " ".repeat(indentation);
  const isMultiline = (/** @type {string} */ text) => text.includes("\n");
  if (compact === true) {
    if (fits(items, 0, breakLength) && !isMultiline(head))
      return `${open} ${items.join(", ")} ${close}`;
    return `${open}${head ? `${margin}  ` : " "}${items.join(`,${margin}  `)} ${close}`;
  }
  let lines = items;
  if (compact) {
    const mayBeGrid = shape.elements > 0 && items.length > 6;
    const rows = mayBeGrid ? grid(shape, breakLength - indentation, compact) : undefined;
    const reserved = items.length + indentation + open.length - Number(isLabelled) + 10;
    const isOneLine = !isMultiline(head) && !items.some(isMultiline);
    if (!rows && height < compact && isOneLine && fits(items, reserved, breakLength)) {
      return `${open} ${items.join(", ")} ${close}`;
    }
    lines = rows ?? items;
  }
  return `${open}${margin}  ${lines.join(`,${margin}  `)}${margin}${close}`;
}
