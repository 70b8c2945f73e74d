-- Saves a project in the folder arg[1] with Fadline on a stereo track.
-- Each other argument is NAME=VALUE: a parameter, and its value in its own unit.

AudioEngine:set_backend("None (Dummy)", "", "")
local project = assert(create_session(arg[1], "song", 48000))
local order, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local track = project:new_audio_track(2, 2, nil, 1, "Track", order, mode, true):front()

local fadline = ARDOUR.LuaAPI.new_plugin(project, "Fadline", ARDOUR.PluginType.VST3, "")
assert(not fadline:isnil(), "Ardour does not list Fadline")
track:add_processor_by_index(fadline, 0, nil, true)

local plugin, indices = fadline:to_insert():plugin(0), {}
for index = 0, plugin:parameter_count() - 1 do
	indices[plugin:parameter_label(index)] = index
end
-- Ardour 7.3 holds a lock while it loads a preset, and hangs if the plugin calls it back.
local preset = assert(plugin:preset_by_label("Saved"), "Ardour does not list the preset")
assert(plugin:load_preset(preset))
assert(ARDOUR.LuaAPI.wait_for_process_callback(4, 60000))
local width = ARDOUR.LuaAPI.get_processor_param(fadline, indices["Width"])
assert(math.abs(width - 130) < 0.01, "after the preset, Ardour shows a width of " .. width)
assert(plugin:load_preset(assert(plugin:preset_by_label("Slapback"), "Ardour lists no factory preset")))
assert(ARDOUR.LuaAPI.wait_for_process_callback(4, 60000))
local delay = ARDOUR.LuaAPI.get_processor_param(fadline, indices["Delay"])
assert(math.abs(delay - 95) < 0.01, "after a factory preset, Ardour shows a delay of " .. delay)
assert(plugin:load_preset(plugin:preset_by_label("Default")))

for n = 2, #arg do
	local name, value = arg[n]:match("(.*)=(.*)")
	assert(ARDOUR.LuaAPI.set_processor_param(fadline, indices[name], tonumber(value)), name)
end

-- A VST3 host delivers changes with the next audio.
assert(ARDOUR.LuaAPI.wait_for_process_callback(4, 60000))
project:save_state("", false, false, false, false, false)
close_session()
