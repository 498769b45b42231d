// Run by ClusterClientsIT, with the port of one node.
import assert from "node:assert/strict";
import {once} from "node:events";
import Redis from "ioredis";

const connect = () => new Redis.Cluster([{host: "127.0.0.1", port: Number(process.argv[2])}]);
const [redis, listener] = [connect(), connect()];
await Promise.all(Array.from({length: 300}, (_, i) => redis.set(`io:${i}`, i)));
assert.equal(await redis.get("io:299"), "299");
assert.deepEqual(await redis.multi().incr("{io}n").get("{io}n").exec(), [[null, 1], [null, "1"]]);
await listener.subscribe("news");
const heard = once(listener, "message");
await redis.publish("news", "hello");
assert.deepEqual(await heard, ["news", "hello"]);
[redis, listener].forEach(client => client.disconnect());
console.log("done");
