// Run by NodeAndPythonIT, with the port of a server.
import assert from "node:assert/strict";
import {once} from "node:events";
import {Readable} from "node:stream";
import {test} from "node:test";
import {Queue, QueueEvents, Worker} from "bullmq";
import Redis from "ioredis";
import {createClient} from "redis";

const connection = {host: "127.0.0.1", port: Number(process.argv[2])};

test("ioredis pipelines, scripts, scans and subscribes", {timeout: 30_000}, async t => {
  const [redis, listener] = [new Redis(connection), new Redis(connection)];
  t.after(() => [redis, listener].forEach(client => client.disconnect()));
  await redis.pipeline(Array.from({length: 5000}, (_, i) => ["set", `io:${i}`, i])).exec();
  assert.equal((await Readable.from(redis.scanStream({match: "io:*", count: 500})).toArray()).flat().length, 5000);
  assert.deepEqual(await redis.multi().incr("io:1").get("io:1").exec(), [[null, 2], [null, "2"]]);
  redis.defineCommand("twice", {numberOfKeys: 1, lua: "return 2 * redis.call('GET', KEYS[1])"});
  assert.equal(await redis.twice("io:21"), 42);
  await listener.psubscribe("news.*");
  const [message] = await Promise.all([once(listener, "pmessage"), redis.publish("news.a", "hello")]);
  assert.deepEqual(message, ["news.*", "news.a", "hello"]);
});

for (const RESP of [2, 3]) {
  test(`node-redis reads typed replies in RESP${RESP}`, {timeout: 30_000}, async t => {
    const redis = await createClient({socket: connection, RESP}).connect();
    t.after(() => redis.destroy());
    await redis.multi().del("stream").hSet("hash", {a: "1"}).zAdd("ranks", {value: "m", score: 1.5}).exec();
    assert.deepEqual({...await redis.hGetAll("hash")}, {a: "1"});
    assert.deepEqual(await redis.zRangeWithScores("ranks", 0, -1), [{value: "m", score: 1.5}]);
    assert.deepEqual(await redis.hExpire("hash", "a", 60), [1]);
    const id = await redis.xAdd("stream", "*", {f: "v"});
    assert.equal((await redis.xRange("stream", "-", "+"))[0].id, id);
  });
}

test("BullMQ runs prioritised, retried and delayed jobs", {timeout: 30_000}, async t => {
  const [queue, events] = [new Queue("jobs", {connection}), new QueueEvents("jobs", {connection})];
  await events.waitUntilReady();
  const jobs = await queue.addBulk([
    {name: "delayed", opts: {delay: 300, priority: 9}},
    {name: "low", opts: {priority: 5}},
    {name: "high", opts: {priority: 1}},
    {name: "flaky", opts: {attempts: 3, backoff: 20}},
  ]);
  const runs = [];
  const worker = new Worker("jobs", async job => {
    runs.push(job.name);
    assert.ok(job.name !== "flaky" || job.attemptsMade === 2);
    return Date.now() - job.timestamp;
  }, {connection});
  t.after(() => Promise.all([worker.close(), events.close(), queue.close()]));
  const [waited] = await Promise.all(jobs.map(job => job.waitUntilFinished(events)));
  assert.ok(waited >= 300);
  assert.deepEqual(runs.filter(name => name !== "flaky"), ["high", "low", "delayed"]);
  assert.equal(runs.filter(name => name === "flaky").length, 3);
  assert.equal(await queue.getCompletedCount(), 4);
});
