// What the solve view sends, gets and keeps.

/** A request without its instance. */
interface SolveOptions {
  time?: number;
  problem?: string;
  index?: number;
  vehicles?: number;
  format?: 'csv';
  table?: TableOptions;
}
interface TableOptions {
  columns?: string[];
  capacity?: string;
  depot?: string;
  shift?: string;
  date?: string;
  timeZone?: string;
  defaults?: string;
  balance?: string;
  kmh?: number;
  travel?: { kind: string };
  dateOrder?: string;
  decimalMark?: string;
}

/** What the worker makes of a file. One that is no table has no `table`. */
interface Reading {
  table?: TableSurvey;
  errors: InputError[];
  notes: string[];
  /** The kinds of travel on real roads that the worker has. */
  roads: string[];
}
interface TableSurvey {
  orders: TableMapping;
  vehicles?: TableMapping;
  orderSheets: string[];
  loads: string[];
  hasDepot: boolean;
  hasTimes: boolean;
  hasDates: boolean;
}
interface TableMapping {
  sheet?: string;
  columns: MappedColumn[];
  fields: string[];
}
interface MappedColumn {
  heading: string;
  field?: string;
  unit: string;
  samples: string[];
}
/** The user's word on a column. */
interface ColumnChoice {
  ofVehicles: boolean;
  heading: string;
  field: string;
}

interface SolveResult {
  problem: string;
  algorithm: string;
  cost: number;
  feasible: boolean;
  violations: string[];
  routes?: unknown[];
  unassigned?: unknown[];
  plan?: Plan;
}
interface SolveReport {
  id: string;
  status: 'queued' | 'running' | 'completed' | 'cancelled' | 'failed';
  seconds?: number;
  iterations?: number;
  best?: SolveResult;
  result?: SolveResult;
  text?: string;
  notes?: string[];
  errors?: InputError[];
}

interface Solve {
  id: string;
  options: SolveOptions;
  report: SolveReport;
  /** A table's vans and orders. */
  scene?: Scene;
  /** Those that would start a fleet from its result. */
  events?: FleetEvent[];
}
/** All that a reload must not lose. */
interface Job {
  name: string;
  /** In base64. Missing after a reload if it was too large to keep. */
  file?: string;
  /** The form's, by name. */
  values: Record<string, string>;
  choices: ColumnChoice[];
  reading?: Reading;
  solve?: Solve;
}
