export { Client, type Options, openStudy, type Recipe } from "./client.js";
export type { Input } from "./input.js";
export type { Column } from "./source.js";
export type { Replication, Study } from "./study.js";
export { VariatedError } from "./transport.js";
