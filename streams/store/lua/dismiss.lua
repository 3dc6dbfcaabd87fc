#!lua flags=allow-oom
-- A person's dismissal of open rejects, with its journal entry, all or nothing. It needs no lease.
local heads, journal, open = KEYS[1], KEYS[2], KEYS[3]
local entity, nonce, dismissal = ARGV[1], ARGV[2], ARGV[3]

local settled = {}
for n = 4, #ARGV do
  local held = redis.call('HGET', open, ARGV[n])
  if not held then return {0, ARGV[n]} end
  settled[#settled + 1] = held
end
for n = 4, #ARGV do redis.call('HDEL', open, ARGV[n]) end
note_rejects(heads, journal, entity, nonce, settled, {}, {}, ',"dismissal":' .. dismissal)
table.insert(settled, 1, 1)
return settled
