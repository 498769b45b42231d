-- Numbers
return 42.9
return -42.9
return 1e100
return '' .. 1700000000.5
return tostring(1/3)
return {tostring(1e15), tostring(1e14), tostring(123456789012345678), tostring(0.0001), tostring(0.00001)}
return {tostring(2^53), tostring(1/0), tostring(-1/0), tostring(100), tostring(-0.5), tostring(1e100)}
return {5 % 3, -5 % 3, 5 % -3, tostring(5.5 % 2), 2^10, -2^2, tostring(2^-1), 2^3^2}
return {'10' + 5, '0x10' * 1, ' 3 ' - 1, 10 .. 20, 1 .. ''}
return {0xff, 0XA, 1e2, tostring(.5), 3., tostring(314.16e-2)}
return {1 + 2 * 3 - 4 / 2, (1 + 2) * 3, 1 .. 2 == '12', not 1 == 2, -'2'}
-- Strings
return {'a\nb', "\65\066\0067", '\\', '\'', "\q", #'\0\0', '\a\b\f\r\t\v'}
return {[[long]], [==[with ]] inside]==], #[[]]}
return --[[ comment ]] 1 --[==[ another ]==] + 1 -- and the rest
return {'a' < 'b', 'a' < 'B', 'abc' <= 'abd', '' < 'a', 'a' > 'a', 'b' >= 'a'}
return {('x'):rep(3), ('abc'):upper():lower():len(), #'\255\254'}
-- Logic and control
return {nil or 1, false or 'x', 1 and 2, tostring(nil and 1), tostring(false and 1), not nil, not 0}
if nil then return 1 elseif false then return 2 elseif 0 then return 3 else return 4 end
local n = 0 for i = 10, 1, -3 do n = n * 10 + i end return n
local n = 0 for i = 1, 2, 0.25 do n = n + 1 end for i = 1, 0 do n = 100 end return n
local n = 0 for i = '1', '3' do local j = i i = 10 n = n + j end return n
local i = 0 while true do i = i + 1 if i > 5 then break end end return i
local i = 0 repeat local done = i > 3 i = i + 1 until done return i
local n = 0 for i = 1, 3 do for j = 1, 3 do if j == 2 then break end n = n + 1 end end return n
for i = 1, 3 do do return i end end
local x = 1 do local x = x + 1 end local x = x + 10 return x
local a, b, c = 1, 2 a, b = b, a return {a, b, c == nil}
local t, i = {}, 1 i, t[i] = 2, 'x' return {t[1], i}
local t = {1, 2} t[1], t[2] = t[2], t[1] return t
-- Functions
local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end return fib(20)
local function loop(n) if n == 0 then return 'done' end return loop(n - 1) end return loop(1000000)
local function deep(n) if n == 0 then return 0 end return 1 + deep(n - 1) end return deep(5000)
local function counter() local n = 0 return function() n = n + 1 return n end end local a, b = counter(), counter() a() return {a(), b()}
local fs = {} for i = 1, 3 do fs[i] = function() return i end end return {fs[1](), fs[3]()}
local x = 1 local function a() return function() x = x + 1 end end a()() a()() return x
local function f(...) return select('#', ...), ... end return {f(1, nil, 3)}
local function f(a, ...) local t = {...} return #t, a end return {f(1, 2, 3)}
local function f() return 1, 2, 3 end return {{f()}, {f(), 10}, {(f())}, {10, f()}}
local function f() end return {select('#', f()), select('#', (f()))}
local t = {n = 1} function t:add(k) self.n = self.n + k return self end function t.get(s) return s.n end return t:add(2):add(3):get()
local function id(x) return x end return {id'a', id"b", id[[c]], id{1}[1]}
return {select(-1, 'a', 'b'), select(2, 'a', 'b', 'c')}
local function range(n) return function(_, i) if i < n then return i + 1, i * i end end, nil, 0 end local s = 0 for i, q in range(4) do s = s + i + q end return s
-- Tables
return {#{1, 2, 3}, #{}, #{nil}, #{1, nil, 3}, #{1, 2, nil}, #{n = 1}}
local t = {} for i = 1, 100 do t[i] = i end for i = 100, 51, -1 do t[i] = nil end return #t
local t = {[1] = 'a', [2] = 'b', 'c'; x = 1,} return {t[1], t[2], t.x, #t}
local t = {} t[1.0] = 'a' t['1'] = 'b' t[1.5] = 'c' t[true] = 'd' t[t] = 'e' return {t[1], t['1'], t[1.5], t[true], t[t]}
local r = {} for k in pairs({a = 1, b = 2, c = 3, id = 4, name = 5, created = 6}) do r[#r + 1] = k end return r
local t, r = {}, {} for i = 1, 40 do t['key' .. i] = i end for k in pairs(t) do r[#r + 1] = k end return r
local t, r = {}, {} for i = 30, 1, -2 do t[i * 7] = i t[i] = i end for k in pairs(t) do r[#r + 1] = k end return r
local t = {1, 2, a = 1, b = 2} for k in pairs(t) do t[k] = nil end return next(t) == nil
local r = {} for i, v in ipairs({'a', 'b', nil, 'd'}) do r[i] = v end return r
return {unpack({1, 2, 3}, 2), unpack({1, 2, 3}, 2, 3)}
-- Metatables
local t = setmetatable({}, {__index = function(_, k) return k .. '!' end}) return {t.a, rawget(t, 'a') == nil}
local base = {x = 1} local t = setmetatable({}, {__index = setmetatable({}, {__index = base})}) return t.x
local log = {} local t = setmetatable({a = 1}, {__newindex = log}) t.a = 2 t.b = 3 return {t.a, log.b, t.b}
local t = setmetatable({}, {__newindex = function(t, k, v) rawset(t, k, v * 2) end}) t.x = 2 t.x = t.x + 1 return t.x
local m = {} for _, e in ipairs{'add', 'sub', 'mul', 'div', 'mod', 'pow', 'unm', 'concat'} do m['__' .. e] = function() return e end end local t = setmetatable({}, m) return {t + 1, 1 - t, t * t, t / 1, t % 1, t ^ 1, -t, 'a' .. t}
local m = {__eq = function() return true end, __lt = function(a, b) return a.n < b.n end} local a, b = setmetatable({n = 1}, m), setmetatable({n = 2}, m) return {a == b, a ~= b, a < b, a <= b, a > b, a == {}, rawequal(a, b)}
local t = setmetatable({}, {__call = function(self, a) return a + 1 end, __tostring = function() return 'T' end}) return {t(1), tostring(t)}
local t = setmetatable({}, {__metatable = 'mine'}) return {getmetatable(t), pcall(setmetatable, t, {})}
return getmetatable('').__index == string
-- Errors
error('plain')
error('bare', 0)
error({err = 'MINE custom'})
error()
local function f() error('up', 2) end local ok, e = pcall(function() f() end) return e
return {pcall(error, 'x')}
return select(2, pcall(error, {code = 7})).code
return {xpcall(function() error('e') end, function(e) return 'handled ' .. e end)}
return {xpcall(function() return 1, 2 end, error)}
return {assert(1, 'unused')}
assert(false)
assert(nil, 'why')
local t return t.x
local t = {} return t.a.b
local t = {} t.a.b = 1
local u local function f() return u.x end return f()
local t = {} t.f()
local t = {} t:m()
local s = 'a' return s + 1
return {} .. 'a'
local t = {} return 'a' .. t.x
return #5
return 1 < 'a'
return {} < {}
local t = {} t[nil] = 1
local t = {} t[0/0] = 1
for i = 1, 'x' do end
for k in 5 do end
return undefined
return ipairs()
return ('x'):rep()
return {pcall(string.rep)}
return setmetatable(1, {})
return unpack({}, 1, 1e7)
-- Source that is no Lua
return +
x y
if true then
return 'open
return [[open
return 1 2
return 1..2
break
local function f() return ... end
for i in
for i do end
local 1
f(
(a) = 1
local t = {1 2}
return '\300'
-- Loading
return loadstring('return 1 + ...')(2)
return {loadstring('return +')}
return {pcall(loadstring('error("x")', '=mine'))}
local parts, i = {'return ', '7'}, 0 return load(function() i = i + 1 return parts[i] end)()
return {_VERSION, type(_G), type(type), type(nil), type(cjson.null)}
