#!lua flags=allow-oom
-- An assessor's write, all or nothing, if it still holds its lease. A full memory does not hold up a notice.
-- ARGV[1] is the write as JSON; the second word of each command is a place in KEYS.
local leases, heads, journal = KEYS[1], KEYS[2], KEYS[3]
local write = cjson.decode(ARGV[1])

if redis.call('HGET', leases, write.entity) ~= write.token then return 0 end
for _, command in ipairs(write.commands) do
  command[2] = KEYS[command[2]]
  redis.call(unpack(command))
end
for _, entry in ipairs(write.entries) do
  append(heads, journal, write.entity, write.nonce, entry.kind, entry.body, '')
end
return 1
