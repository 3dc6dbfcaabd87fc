#!lua
-- Members' events enter their group's journal, all or nothing, if its assessor still holds its lease.
-- ARGV[1] is the write as JSON; ARGV[2] is the journal body.
local leases, heads, journal, seen, progress, revised = KEYS[1], KEYS[2], KEYS[3], KEYS[4], KEYS[5], KEYS[6]
local write = cjson.decode(ARGV[1])

if redis.call('HGET', leases, write.entity) ~= write.token then return 0 end
-- The client may run a script again after a time-out.
if write.kind == 'events' and redis.call('HEXISTS', seen, write.ids[1]) == 1 then return 1 end
free_ids(seen, revised, write.freed)
take_ids(seen, revised, write.ids, write.fingerprints)
if write.from_feed then redis.call('HSET', progress, 'last_event_at', write.now) end
append(heads, journal, write.entity, write.nonce, write.kind, ARGV[2], write.earliest)
return 1
