import { once } from 'node:events';
import WebSocket from 'ws';

/** A graphql-transport-ws connection with no client library in between, so that a test can stall or misuse it. */
export async function openSocket(url, token?, options = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', options);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(data)));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  socket.on('error', () => {});
  const send = (message) => socket.send(JSON.stringify(message));
  if (token) {
    send({ type: 'connection_init', payload: { authorization: token } });
    await once(socket, 'message');
  }
  let count = 0;
  const subscribe = (query, variables?) => send({ type: 'subscribe', id: `${count++}`, payload: { query, variables } });
  return { socket, messages, closed, send, subscribe };
}
