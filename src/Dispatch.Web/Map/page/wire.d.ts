// What the worker sends, as far as the page reads it. Times are RFC 3339 text in messages, and Unix seconds in a scene.

interface InputError {
  path: string;
  message: string;
}
interface Settings {
  needsKey: boolean;
  tiles?: string;
  tilesCredit?: string;
  problems: string[];
}
interface Place {
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
  index?: number;
}
type Span = [from: number, to: number];
type TextSpan = [from: string, to: string];
/** An encoded polyline for each leg that follows a known road. */
type Shapes = (string | null)[];
/** The user's own fields. */
type Meta = Record<string, unknown>;
/** Unix seconds, or a time of day such as 07:30. */
type Moment = number | string;
type FleetEvent = { type: string } & Record<string, unknown>;
type StopKind = 'delivery' | 'pickup' | 'break' | 'reload' | 'reposition';

interface Plan {
  version: number;
  time: string;
  routes?: PlannedRoute[];
  tour?: string[];
  shapes?: Shapes;
  /** Of a tour's cities, by id. */
  meta?: Record<string, Meta>;
  estimates?: { detail: string };
  nextWave?: string;
  unassigned: Unassigned[];
  /** A plan that an earlier release stored has none. */
  alerts?: Alert[];
  totals: { cost: number; distance: number; driving: number; vehicles: number; late: number };
}
/** `routes` and `unassigned` hold only the entries that are new or differ. */
interface PlanChanged extends Omit<Plan, 'totals'> {
  base: number;
  editedRoutes?: RouteEdit[];
  removedRoutes: RouteKey[];
  routeSequence?: Slice[];
  removedUnassigned: string[];
  unassignedSequence?: Slice[];
  addedAlerts?: Alert[];
  alertSequence?: Slice[];
  totals?: Plan['totals'];
}
interface RouteEdit {
  route: PlannedRoute;
  stopSequence: Slice[];
  delays: number[];
}
interface Slice {
  from: number;
  count: number;
}
interface RouteKey {
  vehicle: string;
  shift: number;
}
interface PlannedRoute extends RouteKey {
  departure: string;
  end: string;
  distance: number;
  driving: number;
  stops: PlannedStop[];
  shapes?: Shapes;
  meta?: Meta;
}
interface PlannedStop {
  order?: string;
  kind: StopKind;
  place: Place;
  arrival: string;
  start: string;
  departure: string;
  late: number;
  load: number[];
  fixed: boolean;
  break?: string;
  meta?: Meta;
}
interface Unassigned {
  order: string;
  reason: string;
  detail: string;
  lastWave?: string;
  cause?: Cause;
  meta?: Meta;
}
interface Cause {
  kind: string;
  vehicle?: string;
  needed?: number;
  allowed?: number;
  dimension?: number;
  time?: string;
}
interface Alert {
  kind: 'silent' | 'late' | 'overtime' | 'overloaded' | 'skipped';
  vehicle: string | null;
  order: string | null;
  since: string;
  detail: string;
}
interface OrderClosed {
  order: string;
  outcome: 'served' | 'failed' | 'cancelled';
  vehicle: string | null;
  time: string;
  pickedUp?: string;
  pickedUpBy?: string;
  pickupWindows?: TextSpan[];
  /** A record that an earlier release stored has no kind, windows or load. */
  kind?: 'pickup' | 'delivery';
  windows?: TextSpan[];
  load?: number[];
  start?: string;
  end?: string;
  late: number;
  place?: Place;
  replaces?: string;
  reason?: string;
  meta?: Meta;
}
interface Quote {
  options: { vehicle: string; start: string; addedCost: number }[];
  reason?: string;
  detail?: string;
  cause?: Cause;
}
/** A stop's strong trails, each to a stop in the same list. `flatness` is 1 where the colony knows nothing. */
interface Trail {
  id: string;
  place: Place;
  flatness: number;
  strong: { to: number; strength: number }[];
}

interface Scene {
  wallClock?: number;
  isTour: boolean;
  space: 'globe' | 'plane' | 'rows';
  isMatrix: boolean;
  rows?: [x: number, y: number][];
  timeZone?: string;
  speedProfile?: { from: Moment; factor: number }[];
  isCostTime: boolean;
  strategy: string;
  removed: SceneRemoved[];
  vehicles: SceneVehicle[];
  orders: SceneOrder[];
  traffic: Traffic[];
  streets?: SceneStreets;
  learn?: ('speeds' | 'service')[];
  replanMs: number[];
}
interface LearntLines {
  factor: number;
  lines: string[];
}
interface Learnt {
  streets: LearntLines[];
  jams: LearntLines[];
  addresses: { place: Place; factor: number }[];
  streetCount: number;
  addressCount: number;
  doubted: string[];
}
interface SceneStreets {
  bounds: { south: number; west: number; north: number; east: number };
  credit: string;
  jams: { key: string; factor: number; lines: string[]; name?: string }[];
}
type StreetClass =
  'path' | 'service' | 'residential' | 'tertiary' | 'secondary' | 'primary' | 'motorway' | 'ferry' | 'water';
interface DrawnStreet {
  name: string;
  kind: StreetClass;
  isOneWay: boolean;
  line: string;
  nodes: number[];
}
interface SceneVehicle {
  id: string;
  phase: 'at-depot' | 'driving' | 'serving' | 'standing' | 'homebound';
  onBreak: boolean;
  isCourier?: boolean;
  start: Place;
  end?: Place;
  shifts: Span[];
  capacity: number[];
  skills: string[];
  breaks?: { id: string; windows?: [from: Moment, to: Moment][] }[];
  meta?: Meta;
  place: Place;
  leg?: { to: Place; since: number; arrival: number };
}
/** Something that a vehicle has done, and that closed no order. */
interface PastStep {
  kind: 'leave' | 'pickup' | 'break' | 'reload' | 'return';
  start: number;
  end?: number;
  break?: string;
  order?: string;
  load?: number[];
  windows?: Span[];
}
interface SceneRemoved {
  /** As an event gives it. */
  spec: { id: string };
  place: Place;
  since: number;
}
interface Visit {
  place: Place;
  service?: number;
  windows?: Span[];
}
interface SceneOrder {
  id: string;
  pickup?: Visit;
  delivery?: Visit;
  load?: number[];
  pinnedTo?: string;
  skills?: string[];
  /** The vehicle that has its goods, even if that has been removed. */
  aboard?: string;
  isCity?: boolean;
  /** The time of a closing that has been taken back. */
  takesBack?: string;
}
interface Traffic {
  key: string;
  from?: number;
  until?: number;
  factor?: number;
  area?: { center: Place; radius: number };
  link?: { from: Place; to: Place };
  speedKmh?: number;
  road?: { line?: Place[]; bothWays?: boolean };
  segments?: { line?: Place[]; factor?: number }[];
}
