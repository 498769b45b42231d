"""Run by ClusterClientsIT, with the port of one node."""
import sys

import redis.cluster

cluster = redis.cluster.RedisCluster(host="127.0.0.1", port=int(sys.argv[1]), decode_responses=True)
cluster.mset_nonatomic({f"py:{i}": i for i in range(300)})
assert cluster.mget_nonatomic("py:0", "py:299") == ["0", "299"]
assert len(list(cluster.scan_iter("py:*"))) == 300
assert cluster.eval("return redis.call('INCR', KEYS[1])", 1, "py:1") == 2
assert cluster.zunionstore("{py}all", ["{py}a", "{py}b"]) == 0
print("done")
