/** Ends a command with a message. The status is 2 for wrong usage. */
export class Refusal extends Error {
  /** @param {string} message @param {1 | 2} [status] */
  constructor(message, status = 1) {
    super(message);
    this.status = status;
  }
}
