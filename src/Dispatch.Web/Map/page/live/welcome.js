import { hasKey } from '../common/api.js';
import { getElement, setText } from '../common/dom.js';

/**
 * What stands in for the board while there is no plan: how to send a first event.
 * @param {string | undefined} fleet
 * @param {string | undefined} errorText
 */
export function showWelcome(fleet, errorText) {
  // The name comes from the address and goes into a shell command, so only one that a fleet could have will do.
  const name = fleet && /^[\w-]{1,64}$/.test(fleet) ? fleet : 'north';
  const events = [
    { type: 'vehicle.added', fleet: name, vehicle: { id: 'van-1', start: { lat: 52.52, lon: 13.4 } } },
    { type: 'order.placed', fleet: name, order: { id: 'o-1', delivery: { place: { lat: 52.49, lon: 13.45 } } } },
  ];
  const key = hasKey() ? ' -H "Authorization: Bearer $DISPATCH_API_KEY"' : '';
  setText(getElement('welcome-title'), errorText ?? (fleet ? `The fleet ${fleet} has no events yet` : 'No fleets yet'));
  setText(
    getElement('welcome-command'),
    `curl ${new URL('v1/events', location.href)}${key} -d '\n${events.map(event => JSON.stringify(event)).join('\n')}'`,
  );
  getElement('welcome').hidden = false;
}
