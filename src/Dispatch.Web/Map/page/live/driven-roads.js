// A vehicle's leg is in the scene, and its road in the plan. Those two arrive apart, so either may be the newer.
import { distanceBetween } from './projection.js';

/**
 * Gives each vehicle on a leg the road that leads from where it is to where it goes, from this plan or the last.
 * @param {Model} model
 * @param {Model | undefined} before
 */
export function findDrivenRoads({ vehicles, projection }, before) {
  for (const vehicle of vehicles.values()) {
    const { leg, place } = vehicle.facts;
    if (!leg) continue;
    const from = projection.point(place);
    const to = projection.point(leg.to);
    const roads = [vehicle, before?.vehicles.get(vehicle.id)].flatMap(known =>
      known ? roadsTo(to, known, projection) : [],
    );
    vehicle.road = roads.sort((a, b) => distanceBetween(a[0], from) - distanceBetween(b[0], from)).at(0);
  }
}

/**
 * @param {Point} to
 * @param {Vehicle} vehicle
 * @param {Model['projection']} projection
 */
function roadsTo(to, { routes, road: driven, facts: { end, leg } }, projection) {
  const route = routes.at(0);
  const legs = [
    ...(route?.stops ?? []),
    { road: route?.roadHome, point: end && projection.point(end) },
    { road: driven, point: leg && projection.point(leg.to) },
  ];
  return legs.flatMap(({ road, point }) => (road?.length && point && distanceBetween(point, to) === 0 ? [road] : []));
}
