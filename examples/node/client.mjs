// Sends events to a fleet and hears its plan, then asks for a static solve.
// Usage: npm install && node client.mjs amqp://guest:guest@localhost:5672/
import { Buffer } from 'node:buffer';
import console from 'node:console';
import { randomUUID } from 'node:crypto';
import process from 'node:process';
import amqp from 'amqplib';

const fleet = 'node';
const vehicle = { id: 'van-1', start: { lat: 52.52, lon: 13.40 }, capacity: [10] };
const order = { id: 'bakery', load: [4], delivery: { place: { lat: 52.49, lon: 13.45 }, service: 180 } };

const connection = await amqp.connect(process.argv[2] ?? 'amqp://localhost');
const channel = await connection.createConfirmChannel();

function publish(exchange, routingKey, message, options) {
  channel.publish(exchange, routingKey, Buffer.from(JSON.stringify(message)), { persistent: true, ...options });
  return channel.waitForConfirms();
}

// With an id, an event may safely be sent again.
const send = (type, fields) => publish('dispatch.events', fleet, { type, fleet, id: randomUUID(), ...fields });

const firstOn = (queue, isWanted) => new Promise(resolve => channel.consume(queue, delivery => {
  const message = JSON.parse(delivery.content);
  if (isWanted(message)) resolve(message);
}, { noAck: true }));

const { queue: plans } = await channel.assertQueue('', { exclusive: true });
await channel.bindQueue(plans, 'dispatch.plans', `${fleet}.plan`);
await send('vehicle.added', { vehicle });
await send('order.placed', { order });
const { routes: [route] } = await firstOn(plans, plan => plan.routes.some(({ stops }) => stops.length > 0));
console.log(`${route.vehicle} serves ${route.stops[0].order} at ${route.stops[0].start}`);
await send('fleet.removed');

const { queue: replyTo } = await channel.assertQueue('', { exclusive: true });
const request = { type: 'solve.requested', instance: { vehicles: [vehicle], orders: [order] }, time: 0.2 };
await publish('dispatch.solves', '', request, { replyTo, correlationId: 'first' });
const answer = await firstOn(replyTo, ({ type }) => type !== 'solve.progress');
console.log(answer.result ? `solved at cost ${Math.round(answer.result.cost)}` : `refused: ${JSON.stringify(answer.errors)}`);

await connection.close();
