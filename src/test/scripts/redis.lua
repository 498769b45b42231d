-- Results
return {KEYS[1], KEYS[2], ARGV[1], ARGV[2], #KEYS, #ARGV}
return
return true
return false
return {1, false, 'a', nil, 2}
return {ok = 'FINE'}
return {err = 'BAD thing'}
return {err = 'two\r\nlines'}
return {1, {err = 'BAD inner'}, {ok = 'OK'}}
return {double = 1.5}
return {map = {a = 1}}
return {set = {a = true}}
return {big_number = '12345678901234567890'}
return {verbatim_string = {format = 'mkd', string = 'text'}}
redis.setresp(3) return {true, false}
return type
return redis.status_reply('PONG')
return redis.error_reply('MINE went wrong')
return redis.error_reply('alone')
return redis.error_reply(1)
return redis.sha1hex('abc')
return {redis.LOG_WARNING, redis.REPL_ALL, redis.replicate_commands(), redis.log(redis.LOG_DEBUG, 'x')}
return redis.log(redis.LOG_DEBUG)
return redis.setresp(4)
-- Commands
return redis.call('get', 'nosuch') == false
return {redis.call('set', 'not-in-keys', ARGV[2]), redis.call('get', 'not-in-keys')}
redis.call('zadd', KEYS[1], 7000000000000001, 'm') return redis.call('zscore', KEYS[1], 'm')
redis.call('set', KEYS[2], 1.5) return {redis.call('get', KEYS[2]), type(redis.call('strlen', KEYS[2]))}
return redis.call('mget', KEYS[2], 'nosuch', KEYS[2])
redis.call('hset', 'h', 'f', 'v') return redis.call('hgetall', 'h')
redis.setresp(3) return redis.call('hgetall', 'h').map.f
redis.setresp(3) return {redis.call('zscore', KEYS[1], 'm').double, redis.call('get', 'nosuch') == nil}
redis.call('sadd', 's', 'a') redis.setresp(3) return redis.call('smembers', 's')
redis.setresp(3) return redis.call('zrange', KEYS[1], 0, -1, 'withscores')
redis.call('xadd', 'x', 1, 'f', 'v') return redis.call('xread', 'streams', 'x', 0)
redis.call('select', 1) return redis.call('dbsize')
return redis.call('dbsize')
return redis.call('incr', 'h')
return redis.pcall('incr', 'h')
return redis.pcall('incr', 'h').err
return {pcall(redis.call, 'incr', 'h')}
return redis.call('nosuch')
return redis.call('get')
return redis.call()
return redis.call('get', {})
return redis.call('multi')
return redis.call('eval', 'return 1', 0)
-- The sandbox
x = 1
redis.call = nil
string.len = nil
rawset(_G, 'x', 1)
setmetatable(_G, {})
return io
return require
return loadfile
return debug
return print
