// The cards of a vehicle, and of one that is out of service.
import { make, setFacts, setText } from '../../common/dom.js';
import { confirmed } from '../../common/notices.js';
import { send } from '../events.js';
import { pastWatcher } from '../feed.js';
import { bringBack, fetchGoods } from '../goods.js';
import { fieldsOf } from '../meta.js';
import { RowList } from '../panels/rows.js';
import { describeLoad } from '../units.js';
import { activity, workload } from '../words.js';
import { plannedRows } from './itinerary.js';
import { daySoFar, summaryOf } from './past.js';

/** @import { CardOf } from './details.js' */

/** @type {CardOf} */
export function vehicleCard(state, id) {
  const facts = make('dl', { className: 'facts' });
  const stops = make('ul', { className: 'rows', ariaLabel: 'Stops' });
  const list = new RowList(stops, state);
  // By noon, the stops that are over would push the rest out of sight.
  const doneStops = make('ul', { className: 'rows', ariaLabel: 'Stops made' });
  const doneList = new RowList(doneStops, state);
  const doneSummary = make('summary');
  const done = make('details', {}, doneSummary, doneStops);
  /** @type {PastStep[]} */
  let past = [];
  /** @type {Scene | undefined} */
  let sceneOfPast;
  const askForPast = pastWatcher(state, id, steps => {
    past = steps;
  });
  const breakDown = make('button', { className: 'danger' }, 'Report a breakdown');
  breakDown.onclick = async () => {
    const effect =
      'Its orders go to others. Goods on board are stranded until they are fetched or it is back in service.';
    if (await confirmed(`Has ${id} broken down?`, effect, 'Take it out of service'))
      await send(state, { type: 'vehicle.removed', vehicle: id }, `${id} is out of service`);
  };

  /** @param {Model} model */
  function refresh(model) {
    const vehicle = model.vehicles.get(id);
    const { units } = model;
    if (!vehicle) return false;
    setFacts(facts, [
      ['Status', activity(vehicle)],
      ['Plan', workload(vehicle, model)],
      ['Distance left', units.distance(vehicle.routes.reduce((sum, route) => sum + route.distance, 0))],
      ['Shift', units.spans(vehicle.facts.shifts)],
      ['Capacity', describeLoad(vehicle.facts.capacity)],
      ['Skills', vehicle.facts.skills.join(', ')],
      ...fieldsOf(vehicle.facts.meta),
    ]);
    if (sceneOfPast !== model.scene) askForPast();
    sceneOfPast = model.scene;
    const day = daySoFar(vehicle, past, state, model);
    done.hidden = day.length === 0;
    setText(doneSummary, summaryOf(day));
    doneList.show(day, entry => entry.row, Infinity);
    list.show(plannedRows(vehicle, model), row => row, Infinity);
    return true;
  }
  return { title: id, body: [facts, breakDown, done, stops], refresh };
}

/** @type {CardOf} */
export function removedCard(state, id) {
  const facts = make('dl', { className: 'facts' });
  const goods = make('ul', { className: 'rows', ariaLabel: 'Stranded goods' });
  const list = new RowList(goods, state);
  const fetchAll = make('button', {}, 'Fetch all goods');
  const comeBack = make('button', {}, 'Back in service');

  /** @param {Model} model */
  function refresh({ removed, units }) {
    const vehicle = removed.get(id);
    if (!vehicle) return false;
    setFacts(facts, [['Out of service since', units.time(vehicle.facts.since)]]);
    list.show(vehicle.goods, order => ({
      key: order.id,
      name: order.id,
      aside: order.facts?.load?.length ? `Load ${describeLoad(order.facts.load)}` : '',
      mark: 'stranded',
      choice: { kind: 'order', id: order.id },
    }));
    fetchAll.hidden = vehicle.goods.length === 0;
    fetchAll.onclick = () => fetchGoods(state, vehicle, vehicle.goods);
    comeBack.onclick = () => bringBack(state, vehicle);
    return true;
  }
  return { title: id, body: [facts, make('div', { className: 'buttons' }, fetchAll, comeBack), goods], refresh };
}
