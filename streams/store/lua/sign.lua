#!lua flags=allow-oom
-- A person's release or acknowledgement, with its journal entry, unless someone else's came between.
-- It needs no lease, so any worker can take it.
local heads, journal, signed = KEYS[1], KEYS[2], KEYS[3]
local entity, nonce, id, expected, value, kind, body = unpack(ARGV)

if (redis.call('HGET', signed, id) or '') ~= expected then return 0 end
-- Each further key has a field and its expected value, on which the change rests.
for place = 4, #KEYS do
  if (redis.call('HGET', KEYS[place], ARGV[2 * place]) or '') ~= ARGV[2 * place + 1] then return 0 end
end
redis.call('HSET', signed, id, value)
append(heads, journal, entity, nonce, kind, body, '')
return 1
