-- Conversions
return {tonumber('10'), tonumber(' 0x1F '), tonumber('1e2'), tonumber('z', 36), tonumber('101', 2), tonumber('ff', 16)}
return {tonumber('') == nil, tonumber('1a') == nil, tonumber({}) == nil, tonumber('9', 8) == nil, tonumber(false) == nil}
return tonumber()
return tonumber('1', 99)
return {tostring(nil), tostring(true), tostring(12), tostring('s')}
-- Strings
return {('hello'):sub(2), ('hello'):sub(-3, -2), ('hello'):sub(0), ('hello'):sub(4, 2), ('hello'):sub(-100, 100)}
return {('hello'):byte(), ('hello'):byte(-2, -1)}
return {string.char(72, 0, 255), ('aB\200'):upper(), ('Ab\200'):lower(), ('abc'):reverse(), ('a'):rep(-1)}
return string.char(256)
return {string.len(123), string.rep(1, 2)}
-- Formatting
return string.format('%.2f', 1/3)
return string.format('%d %5d %-5d| %05d %+d % d %.3d', 1, 2, 3, -4, 5, 6, 7)
return string.format('%d %i', 3.99, 2^53)
return string.format('%x %X %#x %o %u %c', 255, 255, 255, 8, 3, 65)
return string.format('%x', -1)
return string.format('%e %.0e %E', 12345.678, 15, 0.00012)
return string.format('%g %g %g %g %.3g %#g', 100000, 1000000, 0.0001, 1e-5, 2/3, 1)
return string.format('%.0f %.0f %.1f %10.3f %-8.2f| %08.2f', 0.5, 1.5, 0.25, 3.14159, 2, -2)
return string.format('%.17g %.20f', 0.1, 0.1)
return string.format('%f %5.1f', 1/0, -1/0)
return string.format('%s %10s %-4s| %.2s %s %%', 'a', 'b', 'c', 'hello', 1.5)
return string.format('%q', 'a"b\\c\nd\re\0f')
return string.format('%d', 'x')
return string.format('%s')
return string.format('%s', {})
return string.format('%y', 1)
return string.format('%100d', 1)
-- Patterns
return {string.find('hello world', 'o w')}
return {string.find('hello', 'l+')}
return {string.find('a.b', '.', 1, true)}
return {string.find('hello', 'l', -2)}
return {string.find('hello', '', 10)}
return {string.find('key=value', '(%w+)=(%w+)')}
return {string.find('abc', '^b') == nil, string.find('abc', '^b', 2)}
return {string.match('2024-05-31', '^(%d+)-(%d+)-(%d+)$')}
return {string.match('  trim  ', '^%s*(.-)%s*$'), string.match('abc', '()b()')}
return {string.match('f(a(b)c)d', '%b()'), string.match('THE (quick) fox', '%f[%a]%l+')}
return {string.match('say "hi" ok', '(["\'])(.-)%1')}
return {string.match('a-z]', '[%]z-]+'), string.match('abc123', '[^%a]+'), string.match('x]', '[]]'), string.match('A_9', '[%u_0-9]+')}
return {string.match('color', 'colou?r'), string.match('a$b', 'a$b'), string.match('a\0b', '%z'), string.match('1,2', '%p'), string.match('fG', '%X')}
local r = {} for k, v in string.gmatch('a=1, b=2', '(%w)=(%w)') do r[#r + 1] = v .. k end return r
local r = {} for w in ('a,,b'):gmatch('[^,]*') do r[#r + 1] = w end return r
return {string.gsub('hello world', 'o', '0')}
return {string.gsub('hello', '', '-')}
return {string.gsub('abc', '%w', '%0%1', 2)}
return {string.gsub('a b', '(%w) (%w)', '%2 %1 %%')}
return {string.gsub('$a $b', '%$(%w)', {a = 1})}
return {string.gsub('abc', '.', function(c) if c ~= 'b' then return c:upper() end end)}
return {string.gsub('aaa', '^a', 'b')}
return {string.gsub('abc', 'b*', 'x')}
return string.gsub('a', 'a', '%2')
return string.gsub('a', 'a', function() return {} end)
return string.gsub('a', 'a', true)
return string.find('a', '[a')
return string.find('a', '%')
return string.find('a', '(a')
return string.match('a', 'a)')
-- Tables
local t = {1, 2} table.insert(t, 3) table.insert(t, 1, 0) return {t, table.remove(t), table.remove(t, 1), table.remove({})}
return table.insert({}, 1, 2, 3)
return {table.concat({1, 'a', 2.5}, ','), table.concat({}), table.concat({1, 2, 3}, '-', 2, 3)}
return table.concat({1, {}})
local t = {5, 3, 9, 1, 7} table.sort(t) return t
local t = {'b', 'c', 'a'} table.sort(t, function(a, b) return a > b end) return t
return table.sort({{}, {}})
return {table.getn({1, 2}), table.maxn({[7] = 1, x = 2}), table.foreachi({'a', 'b'}, function(i, v) if i == 2 then return v end end)}
-- Mathematics
return {math.floor(-1.5), math.ceil(1.2), math.abs(-3), math.max(1, 5, 2), math.min(4, -1), math.sqrt(16), math.pow(2, 8), math.fmod(-7, 3)}
return {tostring(math.pi), tostring(math.huge), tostring(math.exp(1)), tostring(math.log(10)), math.log10(1000), tostring(math.sin(1)), tostring(math.atan2(1, 2)), tostring(math.deg(1))}
local a, b = math.modf(-3.75) local m, e = math.frexp(10) return {a, tostring(b), tostring(m), e, math.ldexp(3, 4)}
math.randomseed(42) return {tostring(math.random()), math.random(100), math.random(-5, 5)}
return math.random(2, 1)
return math.max()
-- Bits
return {bit.band(0xff, 0x0f, 7), bit.bor(1, 2, 4), bit.bxor(5, 1), bit.bnot(0), bit.tobit(2^32 + 5), bit.tobit(0xffffffff)}
return {bit.lshift(1, 31), bit.rshift(-1, 28), bit.arshift(-16, 2), bit.rol(0x12345678, 8), bit.ror(1, 1), bit.bswap(0x12345678), bit.lshift(1, 33)}
return {bit.tohex(255), bit.tohex(-1, -4), bit.tohex(0x1234, 2)}
-- JSON
return cjson.encode({1, 'two', true, false, cjson.null, {}, 1.5, 1e20})
return cjson.encode({id = 7, name = 'x', tags = {'a'}, nested = {deep = true}})
return cjson.encode('q"\\/\b\f\n\r\t\1\127\255')
return {cjson.encode({[1] = 1, [3] = 3}), cjson.encode({[0] = 1}), cjson.encode({1, a = 2}), cjson.encode(7000000000000001)}
return cjson.encode({[1000] = 1})
return cjson.encode({[true] = 1})
return cjson.encode(type)
return cjson.encode(1/0)
local t = {} t[1] = t return cjson.encode(t)
local t = cjson.decode(' {"a": [1, 2.5e1, "x", null, true], "b": {}} ') return {t.a[2], t.a[3], t.a[4] == cjson.null, #t.a, type(t.b)}
return cjson.decode('"\\u00e9\\ud83d\\ude00\\n\\/"')
return cjson.encode(cjson.decode('{"z":1,"y":{"x":[],"w":2},"v":"u","data":3,"opts":4}'))
return cjson.decode('')
return cjson.decode('[1,]')
return cjson.decode('[1 2]')
return cjson.decode('{"a" 1}')
return cjson.decode('{a:1}')
return cjson.decode('1 2')
return cjson.decode('"open')
return cjson.decode('"\\x"')
return cjson.decode('"\\ud800"')
return cjson.decode('nope')
return cjson.decode(string.rep('[', 100000))
-- MessagePack
return cmsgpack.pack(0, 127, 128, 256, 65536, 2^32, -1, -32, -33, -129, -32769, -2^31 - 1, 1.5, 0.1, 1/0)
return cmsgpack.pack(nil, true, false, '', string.rep('x', 32), type)
return {cmsgpack.pack({}), cmsgpack.pack({1, {2}}), cmsgpack.pack({a = 1, b = 2}), cmsgpack.pack({[2] = 1})}
local t = {} for i = 1, 20 do t[i] = i end return {cmsgpack.pack(t), #cmsgpack.pack(string.rep('x', 70000))}
local t = {} t[1] = t return cmsgpack.pack(t)
return {cmsgpack.unpack(cmsgpack.pack(1, 'a', {2, {3}}, -70000, 2^40))}
return {{cmsgpack.unpack_one('\1\2\3', 1)}, {cmsgpack.unpack_limit('\1\2\3', 5)}}
return cmsgpack.unpack('\146\1')
return cmsgpack.unpack('\193')
return cmsgpack.pack()
-- Structures
return {struct.unpack('dLc0', struct.pack('dLc0', 12.5, 3, 'abc'))}
return {struct.pack('>I2<i3bB', 258, -2, -1, 255), struct.pack('sxc2f', 'hi', 'abc', 1.5), struct.pack('!4bi', 1, 2), struct.pack('>l', -2)}
return {struct.unpack('>hHs', '\255\254\255\254ab\0', 1)}
return {struct.size('bhid'), struct.size('!bd')}
return struct.unpack('i', 'ab')
return struct.unpack('c0', 'ab')
return struct.pack('z')
return struct.size('s')
