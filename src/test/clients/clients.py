"""Run by NodeAndPythonIT, with the port of a server."""
import sys

import redis

client = redis.Redis(host="127.0.0.1", port=int(sys.argv[1]), socket_timeout=30)

pipeline = client.pipeline()
for i in range(20_000):
    pipeline.rpush("numbers", i)
assert pipeline.execute()[-1] == 20_000

with client.lock("lock", timeout=30):
    assert not client.lock("lock").acquire(blocking=False)

listener = client.pubsub()
listener.subscribe("news")
assert listener.get_message(timeout=30)["type"] == "subscribe"
client.publish("news", b"\xff")
assert listener.get_message(timeout=30)["data"] == b"\xff"

client.xgroup_create("events", "workers", mkstream=True)
added = client.xadd("events", {"kind": "click"})
assert client.xreadgroup("workers", "ann", {"events": ">"}) == [[b"events", [(added, {b"kind": b"click"})]]]
assert client.xinfo_groups("events")[0]["pending"] == 1

assert client.info()["db0"]["keys"] == 2
assert len(client.client_list()) == 2
assert client.command()["get"]["arity"] == 2
print("done")
