#!lua
-- One batch of one partition: its events, rejects, receipts and next offset, all or nothing.
-- ARGV[1] is the batch as JSON, in which a key is a place in KEYS.
-- ARGV[2n] is book n's journal body, and ARGV[2n + 1] its packed columns, if it has any.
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

-- What this batch changes in each entity's open rejects.
local changes = {}
local function change_of(entity, place)
  changes[entity] = changes[entity] or {journal = KEYS[place.journal], open = KEYS[place.open_rejects],
    settled = {}, opened = {}, marks = {}, more_fields = ''}
  return changes[entity]
end

local function settle(change, ids, spare_conflicts)
  for _, id in ipairs(ids) do
    local held = id ~= batch.overflow_id and redis.call('HGET', change.open, id)
    if held and not (spare_conflicts and cjson.decode(held).is_conflict) then
      redis.call('HDEL', change.open, id)
      table.insert(change.settled, held)
    end
  end
end

local function open(change, reject)
  local any = redis.call('HRANDFIELD', change.open, 1, 'WITHVALUES')[2]
  if any then reject.episode = cjson.decode(any).episode end
  if redis.call('HLEN', change.open) >= batch.max_open and redis.call('HEXISTS', change.open, reject.id) == 0 then
    reject.id, reject.event_id = batch.overflow_id, cjson.null
  end
  local held = redis.call('HGET', change.open, reject.id)
  if held then
    local old = cjson.decode(held)
    if old.since <= reject.since and (old.is_conflict or not reject.is_conflict) then return end
    if old.since < reject.since then reject.since = old.since end
    reject.is_conflict = reject.is_conflict or old.is_conflict
    local place = #change.opened
    while place > 0 and change.opened[place] ~= held do place = place - 1 end
    if place > 0 then table.remove(change.opened, place) else table.insert(change.settled, held) end
  end
  local text = cjson.encode(reject)
  redis.call('HSET', change.open, reject.id, text)
  table.insert(change.opened, text)
end

local function follow_book(book, is_first)
  local change, load = change_of(book.entity, book), book.load
  if load and load.kind == 'undo' then
    for _, reject in ipairs(cjson.decode(redis.call('HGET', KEYS[book.mended_rejects], load.id) or '[]')) do
      if reject.is_conflict or redis.call('HEXISTS', KEYS[book.seen], reject.id) == 0 then open(change, reject) end
    end
  elseif redis.call('EXISTS', change.open) == 1 then
    settle(change, book.ids, not load)
    if load and #change.settled > 0 then
      redis.call('HSET', KEYS[book.mended_rejects], load.id, '[' .. table.concat(change.settled, ',') .. ']')
      change.more_fields = ',"load":' .. cjson.encode(load.id)
    end
  end
  -- What was rejected before the entity had a journal enters it now.
  change.is_first = is_first and KEYS[book.reject_marks]
end

for n, book in ipairs(batch.books) do
  local is_first = redis.call('HEXISTS', heads, book.entity) == 0
  if book.load then
    free_ids(KEYS[book.seen], KEYS[book.revised], book.load.freed)
    redis.call('HSET', KEYS[book.loads], 'version', batch.nonce, book.load.id, book.load.noted)
  end
  take_ids(KEYS[book.seen], KEYS[book.revised], book.ids, book.fingerprints)
  set_all(KEYS[book.names], book.named, book.name_values)
  redis.call('HSETNX', KEYS[book.progress], 'first_seen', batch.now)
  if book.from_feed then redis.call('HSET', KEYS[book.progress], 'last_event_at', batch.now) end
  local kind = book.load and book.load.kind or 'events'
  local id = append(heads, KEYS[book.journal], book.entity, batch.nonce, kind, ARGV[2 * n], book.earliest)
  if ARGV[2 * n + 1] ~= '' then redis.call('HSET', KEYS[book.columns], id, ARGV[2 * n + 1]) end
  follow_book(book, is_first)
end
for _, each in ipairs(batch.open_rejects) do
  local change = change_of(each.entity, each)
  if redis.call('EXISTS', change.open) == 1 then settle(change, each.repeated, true) end
  for _, reject in ipairs(each.rejects) do
    if redis.call('SADD', KEYS[each.reject_marks], reject.episode) == 1 then
      table.insert(change.marks, reject.episode)
      open(change, reject)
    end
  end
end
for entity, change in pairs(changes) do
  if change.is_first then
    change.opened, change.marks = redis.call('HVALS', change.open), redis.call('SMEMBERS', change.is_first)
  end
  note_rejects(heads, change.journal, entity, batch.nonce, change.settled, change.opened, change.marks,
    change.more_fields)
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
