#!lua
-- One batch of one partition: its events, rejects, receipts and next offset, all or nothing.
-- ARGV[1] is the batch as JSON, in which a key is a place in KEYS; ARGV[1 + n] is book n's journal body.
local offsets, heads, reject_counts, reject_queue = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local trimmed = KEYS[5]
local batch = cjson.decode(ARGV[1])

if redis.call('HGET', offsets, batch.partition) ~= batch.expected then return {'moved'} end
for _, book in ipairs(batch.books) do
  -- Ids that have moved to the archive were looked up there, as far as this entry.
  if (redis.call('HGET', trimmed, book.entity) or '0') ~= book.trimmed then return {'known'} end
  for first = 1, #book.ids, SLICE do
    local last = math.min(first + SLICE - 1, #book.ids)
    for n, held in ipairs(redis.call('HMGET', KEYS[book.seen], unpack(book.ids, first, last))) do
      local expected = held and book.taken[book.ids[first + n - 1]]
      if held and expected ~= held and expected ~= '*' then return {'known'} end
    end
  end
  if book.load and (redis.call('HGET', KEYS[book.loads], 'version') or '') ~= book.load.version then
    return {'known'}
  end
end

for n, book in ipairs(batch.books) do
  if book.load then
    free_ids(KEYS[book.seen], KEYS[book.revised], book.load.freed)
    redis.call('HSET', KEYS[book.loads], 'version', batch.nonce, book.load.id, book.load.noted)
  end
  take_ids(KEYS[book.seen], KEYS[book.revised], book.ids, book.fingerprints)
  set_all(KEYS[book.names], book.named, book.name_values)
  redis.call('HSETNX', KEYS[book.progress], 'first_seen', batch.now)
  if book.from_feed then redis.call('HSET', KEYS[book.progress], 'last_event_at', batch.now) end
  local kind = book.load and book.load.kind or 'events'
  append(heads, KEYS[book.journal], book.entity, batch.nonce, kind, ARGV[1 + n], book.earliest)
end
for _, part in ipairs(batch.parts) do redis.call('DEL', KEYS[part]) end
if batch.rewrites_due then redis.call('SADD', KEYS[batch.rewrites_due], batch.nonce) end
for _, reject in ipairs(batch.rejects) do
  redis.call('HINCRBY', reject_counts, reject.entity, 1)
  redis.call('RPUSH', KEYS[reject.list], reject.summary)
  redis.call('LTRIM', KEYS[reject.list], -batch.rejects_kept, -1)
  redis.call('XADD', reject_queue, '*', 'entity', reject.entity, 'record', reject.record)
end
for _, receipt in ipairs(batch.receipts) do
  redis.call('SET', KEYS[receipt.key], receipt.body, 'NX', 'EX', batch.answer_seconds)
end
redis.call('HSET', offsets, batch.partition, batch.next)
return {'stored'}
