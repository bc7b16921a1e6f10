-- Takes a screenshot of the last frame, and quits.
mp.observe_property("eof-reached", "bool", function(_, reached)
    if reached then
        mp.commandv("screenshot-to-file", "last.png", "window")
        mp.command("quit")
    end
end)
