export { InputError } from './input/error.js';
export type { NumberInput } from './number/parse.js';
export type { NumberJSON } from './number/ratio.js';
export type { PositionJSON, ShapeJSON } from './shape/json.js';
export { Shape, type Position } from './shape/shape.js';
export type { Matrix, MatrixInput } from './shape/transform.js';
export type { TransformClass } from './match/classes.js';
export type { Match } from './match/match.js';
export { findMatches, type FindOptions, type Search } from './match/search.js';
export { Grammar, type GrammarJSON } from './grammar/grammar.js';
export { Rule, type Application, type Placement, type Rejection, type RuleJSON } from './grammar/rule.js';
export { derive, type DeriveOptions } from './history/derive.js';
export type { Event } from './history/event.js';
export { History, type Stamp } from './history/history.js';
export type { Operation } from './history/operation.js';
export { asGrammar, asHistory, asShape, type Content } from './exchange/content.js';
export {
  formatFile,
  parseFile,
  type Reading,
  type ReadOptions,
  type WriteOptions,
  type Writing,
} from './exchange/formats.js';
