#!lua flags=allow-oom
-- Gives an entity's lease to a token. Another worker's lease is taken only after a knock that has gone
-- unanswered for `patience` ms.
local leases, knocks, entity, token, patience = KEYS[1], KEYS[2], ARGV[1], ARGV[2], tonumber(ARGV[3])
local holder = redis.call('HGET', leases, entity)
if patience > 0 and holder and string.match(holder, '^[^:]+') ~= string.match(token, '^[^:]+') then
  redis.call('HSETNX', knocks, entity, string.format('%d', now_ms()))
  if now_ms() < tonumber(redis.call('HGET', knocks, entity)) + patience then return 0 end
end
redis.call('HDEL', knocks, entity)
redis.call('HSET', leases, entity, token)
return 1
