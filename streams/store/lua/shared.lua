-- unpack fails near 8,000 values.
local SLICE = 2000

local function now_ms()
  local time = redis.call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

-- An entry's id is its number and a random nonce, and it names the id before it. So a reader notices
-- when Redis has lost entries that it had already read.
local function append(heads, journal, entity, nonce, kind, body, earliest)
  local previous = redis.call('HGET', heads, entity) or '0-0'
  local id = string.format('%d-%s', tonumber(string.match(previous, '^%d+')) + 1, nonce)
  redis.call('XADD', journal, id, 'kind', kind, 'previous', previous, 'recorded_ms', string.format('%d', now_ms()),
    'earliest', earliest, 'body', body)
  redis.call('HSET', heads, entity, id)
  return id
end

local function set_all(key, fields, values)
  for first = 1, #fields, SLICE do
    local pairs = {}
    for n = first, math.min(first + SLICE - 1, #fields) do
      pairs[#pairs + 1] = fields[n]
      pairs[#pairs + 1] = values[n]
    end
    redis.call('HSET', key, unpack(pairs))
  end
end

-- `revised` outlives trimming, and overrules what the archive's index says of an id that was once withdrawn.
local function free_ids(seen, revised, ids)
  for _, id in ipairs(ids) do
    redis.call('HDEL', seen, id)
    redis.call('HSET', revised, id, '')
  end
end

local function take_ids(seen, revised, ids, fingerprints)
  set_all(seen, ids, fingerprints)
  if redis.call('EXISTS', revised) == 0 then return end
  for first = 1, #ids, SLICE do
    local last = math.min(first + SLICE - 1, #ids)
    for n, held in ipairs(redis.call('HMGET', revised, unpack(ids, first, last))) do
      if held then redis.call('HSET', revised, ids[first + n - 1], fingerprints[first + n - 1]) end
    end
  end
end

-- The body is a `Change` of open_rejects.py, from lists of JSON texts. A reject makes no entity known.
local function note_rejects(heads, journal, entity, nonce, settled, opened, marks, more_fields)
  if #settled + #opened + #marks == 0 or redis.call('HEXISTS', heads, entity) == 0 then return end
  local body = '{"settled":[' .. table.concat(settled, ',') .. '],"opened":[' .. table.concat(opened, ',')
    .. '],"marks":' .. (#marks > 0 and cjson.encode(marks) or '[]') .. more_fields .. '}'
  append(heads, journal, entity, nonce, 'rejects', body, '')
end
