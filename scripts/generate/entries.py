"""Writes the entry point of each command, as src/call/call.h describes it."""

import re
from typing import Optional

from command_table import ANSWERED_BY_LOADER, command_id
from exceptions import has_trait
from guards import Guards, indented, under
from registry import Command, Field, Registry
from review import Review
from sources import Sources, kind, tracked_handles

# Written out whole in layer/, with no Call.
PLAIN_HOOKS = {"vkCreateInstance", "vkDestroyDevice"}
NOT_WRAPPED = {"vkGetInstanceProcAddr", "vkGetDeviceProcAddr", *ANSWERED_BY_LOADER}
QUEUE_BITS = {"graphics": "VK_QUEUE_GRAPHICS_BIT", "compute": "VK_QUEUE_COMPUTE_BIT",
              "transfer": "VK_QUEUE_TRANSFER_BIT"}
# What an app calls thousands of times in a frame.
HOT = {"vkCmdBindDescriptorSets", "vkCmdBindIndexBuffer", "vkCmdBindPipeline",
       "vkCmdBindVertexBuffers", "vkCmdBindVertexBuffers2", "vkCmdDraw", "vkCmdDrawIndexed",
       "vkCmdPushConstants", "vkUpdateDescriptorSets",
       "vkBindBufferMemory", "vkCreateBuffer", "vkDestroyBuffer"}
POOLS = {"VkCommandBuffer": ("VkCommandPool", "commandPool"),
         "VkDescriptorSet": ("VkDescriptorPool", "descriptorPool")}


def parameters(command: Command) -> str:
    return ", ".join(param.declaration for param in command.params)


def arguments(command: Command) -> str:
    return ", ".join(param.name for param in command.params)


def returning(command: Command) -> str:
    return "" if command.returns == "void" else "return "


def takes_call(command: Command) -> bool:
    return command.device_level and command.name not in PLAIN_HOOKS


def file_of(command: Command) -> str:
    if command.name in HOT:
        return "hot_entries.c"
    return "recording_entries.c" if command.recorded else "other_entries.c"


def is_work(command: Command) -> bool:
    """Whether it is an action or a barrier."""
    return bool({"action", "synchronization"} & set(command.tasks)) and "Debug" not in command.name


def barred_situations(command: Command) -> str:
    if has_trait("placed-by-hook", command.name):
        return "0"
    if has_trait("prepares-secondaries", command.name):
        return "SITUATION_OUTSIDE_PASS"
    if command.render_pass == "inside":
        return "SITUATION_OUTSIDE_PASS | SITUATION_SECONDARIES_ONLY"
    barred = []
    # Newer registries allow a dispatch anywhere, for the sake of one extension.
    if command.render_pass == "outside" or command.name.startswith("vkCmdDispatch"):
        barred.append("SITUATION_INSIDE_PASS")
    if is_work(command) and not has_trait("may-resume", command.name):
        barred.append("SITUATION_SUSPENDED")
    return " | ".join(barred) or "0"


def occupation(command: Command) -> Optional[str]:
    """The expression that notes the thread in the queue or pool that the app must have locked."""
    if command.params[0].type == "VkCommandBuffer":
        return "occupy_recorder(&call, command)" if command.recorded else "occupy_commands(&call)"
    if re.match("vkQueue(Submit|BindSparse|WaitIdle|Present)", command.name):
        return "occupy_queue(&call)"
    for member_type, (pool_type, member) in POOLS.items():
        place = f"occupy_pool(&call, {kind(pool_type)}, (uint64_t)"
        if command.name == f"vkAllocate{member_type[2:]}s":
            return f"(pAllocateInfo ? {place}pAllocateInfo->{member}) : &no_place)"
        if any(param.type == pool_type and not param.pointers for param in command.params):
            return f"{place}{member})"
    return None


def needed_queues(command: Command) -> str:
    # Older registries list too few queues for labels.
    if "Debug" in command.name or not QUEUE_BITS.keys() & command.queues:
        return "0"
    others = " | ~(VkQueueFlags)0x1F" if set(command.queues) - QUEUE_BITS.keys() else ""
    return " | ".join(QUEUE_BITS[q] for q in command.queues if q in QUEUE_BITS) + others


class Entries:
    def __init__(self, registry: Registry, review: Review, sources: Sources,
                 guards: Guards) -> None:
        self.registry = registry
        self.review = review
        self.guards = guards
        self.handles = tracked_handles(registry)
        # Newer headers may have made the name that a hook goes by an alias.
        self.hooks = {registry.commands[name].canonical: name
                      for name in sorted(sources.hooks) if name in registry.commands}

    def destroyed(self, command: Command) -> Optional[Field]:
        plain = re.match("vkDestroy|vkFreeMemory", command.name) and len(command.params) == 3
        return command.params[1] if plain and command.params[1].type in self.handles else None

    def created(self, command: Command) -> Optional[Field]:
        last = command.params[-1]
        creates = last.type in self.handles and last.pointers and not last.const
        return last if creates and not command.name.startswith("vkGet") else None

    def declarations(self, command: Command) -> list[str]:
        """The hook's prototype, and the function with which it forwards."""
        name = command.name[2:]
        if not takes_call(command):
            guard = f"Outcome guard_{command.name}(Check *c, {parameters(command)});"
            return [f"{command.returns} hook_{name}({parameters(command)});",
                    *([guard] if command.name == command.canonical else [])]
        forward = f"((PFN_{command.name})call->next)({arguments(command)})"
        note = "watchdog_note_call(call->check.device, call->check.command, {});"
        body = [f"{returning(command)}{forward};"]
        if "VK_ERROR_DEVICE_LOST" in command.errors:
            body = [note.format(1), f"VkResult result = {forward};", note.format(-1),
                    "return result;"]
        if command.returns == "VkResult":
            body = [*under("if (UNLIKELY(call->injected))", ["return call->injected;"]), *body]
        signature = f"{name}(Call *call, {parameters(command)})"
        return [f"{command.returns} hook_{signature};",
                f"static inline {command.returns} next_{signature}",
                "{", *indented(body), "}"]

    def definitions(self, command: Command) -> list[str]:
        """The entry points of a command and of its aliases."""
        names = [other.name for other in self.registry.commands.values()
                 if other.canonical == command.name]
        if not takes_call(command):
            return [*self._plain_guard(command), *(
                line for name in names
                for line in self._entry(command, name, self._plain_body(command, name)))]
        short = command.name[2:]
        inline = "ALWAYS_INLINE" if len(names) == 1 else "static"
        lines = [*self._guard(command),
                 f"{inline} {command.returns} run_{short}(CommandId command, size_t slot, "
                 f"{parameters(command)})", "{", *indented(self._body(command)), "}"]
        for name in names:
            lines += self._entry(command, name, [
                f"{returning(command)}run_{short}({command_id(name)}, "
                f"offsetof(DeviceDispatch, {name[2:]}), {arguments(command)});"])
        return lines

    def prototype(self, command: Command, name: str) -> str:
        return f"VKAPI_ATTR {command.returns} VKAPI_CALL entry_{name[2:]}({parameters(command)})"

    def _entry(self, command: Command, name: str, body: list[str]) -> list[str]:
        attribute = "FLATTENED " if name in HOT else ""
        return [attribute + self.prototype(command, name), "{", *indented(body), "}"]

    def _plain_guard(self, command: Command) -> list[str]:
        first = 0 if command.name == "vkCreateInstance" else 1
        body = self.guards.of_command(command, command.params[first:])
        return [f"Outcome guard_{command.name}(Check *c, {parameters(command)})",
                "{", *indented(body), "    return FINE;", "}"]

    def _plain_body(self, command: Command, name: str) -> list[str]:
        """For a command of an instance or a physical device, as layer/instance_call.h has it."""
        hook = self.hooks.get(command.name)
        target = f"hook_{hook[2:]}" if hook else f"owner->next.{name[2:]}"
        forward = f"{returning(command)}{target}({arguments(command)});"
        if name == "vkCreateInstance":  # its hook runs the guard, once it has read the settings
            return [forward]
        first = command.params[0].name
        finder = "instance_of_device" if command.device_level else "instance_find"
        lines = [f"Instance *owner = {finder}({first});",
                 f"Check check = instance_check(owner, {command_id(name)});"]
        refused = f"!instance_allows(&check, guard_{command.name}(&check, {arguments(command)}))"
        # The loader forgets the object whatever the layer does, so it must end.
        if name in ("vkDestroyInstance", "vkDestroyDevice"):
            return [*lines, *under(f"if (owner && {refused})", ["pAllocator = NULL;"]), forward]
        result = {"void": "", "VkResult": " VK_ERROR_VALIDATION_FAILED_EXT"}
        lines += under(f"if ({refused})", [*self._blanks(command),
                                           f"return{result.get(command.returns, ' 0')};"])
        if command.returns == "VkResult":
            lines += ["VkResult injected = owner->injecting ? injection_next(&owner->settings, "
                      f"{command_id(name)}) : VK_SUCCESS;",
                      "if (injected)", "    return injected;"]
        return [*lines, forward]

    def _guard(self, command: Command) -> list[str]:
        # destroy_object judges the handle.
        body = self.guards.of_command(command, command.params[2 if self.destroyed(command) else 1:])
        if not self.review.covers(command.name, self._providers(command)):
            body.insert(0, "guard_unreviewed_command(c);")
        if self._is_foreign(command):
            body.append("TRY_PORTABILITY(c, guard_foreign_command(c));")
        return [f"ALWAYS_INLINE Outcome guard_{command.name}(Check *c, {parameters(command)})",
                "{", *indented(body), "    return FINE;", "}"]

    def _providers(self, command: Command) -> set[str]:
        return {provider for other in self.registry.commands.values()
                if other.canonical == command.name for provider in other.providers}

    def _is_foreign(self, command: Command) -> bool:
        """Whether it does work that WebGPU lacks. A command with a hook has rules of its own."""
        in_core = any(name.startswith("VK_VERSION_") for name in command.providers)
        has_rules = command.name in self.hooks and not any(
            has_trait("foreign-despite-hooks", name) for name in command.providers)
        return (not in_core and not has_rules and has_trait("does-work", command.name)
                and not has_trait("only-assists", command.name))

    def _begin(self, command: Command) -> str:
        first = command.params[0]
        common = f"&call, {first.name}, command, slot"
        self.guards.cover(command.name, f"{first.name}-parameter")
        if command.recorded:
            barred = barred_situations(command)
            self.guards.cover(command.name, "commandBuffer-recording", "commandBuffer-cmdpool",
                              *(["renderpass"] if "SIDE_PASS" in barred else []),
                              *(["suspended"] if "SUSPENDED" in barred else []))
            return f"call_begin_recording({common}, {barred}, {needed_queues(command)})"
        suffix = {"VkQueue": "_on_queue", "VkCommandBuffer": "_on_commands"}.get(first.type, "")
        return f"call_begin{suffix}({common})"

    def _creation(self, command: Command, created: Field) -> list[str]:
        count = created.length or "1"
        fields = [kind(created.type), count, created.name]
        lines = []
        if "->" in count:
            fields[1] = f"pAllocateInfo ? {count} : 0"
            pool_type, member = POOLS[created.type]
            lines = ["if (pAllocateInfo)",
                     f"    creation.pool = (Pool *)device_lookup(call.check.device, "
                     f"{kind(pool_type)}, (uint64_t)pAllocateInfo->{member});"]
        if created.type in ("VkPipeline", self.registry.resolve("VkShaderEXT")):
            fields.append(".partial = true")
        if command.name not in self.hooks:
            fields.append(".unfilled = true")
        if any(param.name == "pAllocator" for param in command.params):
            fields.append(".allocator = pAllocator")
        return [f"Creation creation = {{{', '.join(fields)}}};", *lines,
                "begun = creation_begin(&call, &creation, begun);"]

    def _answers(self, command: Command) -> list[str]:
        return under("if (UNLIKELY(call.refusal))", self._blanks(command))

    def _blanks(self, command: Command) -> list[str]:
        """What a refused call leaves in its outputs."""
        lines = []
        for param in command.params:
            if param.const or param.pointers != 1 or param.length or param.type == "void":
                continue
            struct = self.registry.structs.get(param.type)
            body = [f"answer_blank_chain({param.name});" if struct and struct.structure_type
                    else f"memset({param.name}, 0, sizeof *{param.name});"]
            member = {"VkMemoryRequirements": param.name,
                      "VkMemoryRequirements2": f"&{param.name}->memoryRequirements"}.get(param.type)
            if member:
                body.append(f"answer_memory_requirements(call.check.device, {member});")
            lines += under(f"if ({param.name})", body)
        lines += [f"if ({param.name}) *{param.name} = NULL;" for param in command.params
                  if param.pointers == 2 and not param.const]
        return lines

    def _body(self, command: Command) -> list[str]:
        assign = "" if command.returns == "void" else "result = "
        forward = f"{assign}next_{command.name[2:]}(&call, {arguments(command)});"
        created, destroyed = self.created(command), self.destroyed(command)
        if destroyed:
            self.guards.cover(command.name, f"{destroyed.name}-parameter",
                              f"{destroyed.name}-parent")
        if command.name in self.hooks:
            action = [f"{assign}hook_{self.hooks[command.name][2:]}(&call, {arguments(command)});"]
        elif destroyed:
            action = [f"destroy_object(&call, {kind(destroyed.type)}, (uint64_t){destroyed.name}, "
                      f'"{destroyed.name}", pAllocator);']
        else:
            action = [forward]
        if is_work(command):
            action.append("call_note_work(&call);")

        lines = ["Call call;", f"bool begun = {self._begin(command)};"]
        occupied = occupation(command)
        if occupied and destroyed:  # the record will be gone when the call ends
            lines.append(f"vacate(begun ? {occupied} : &no_place);")
        elif occupied:
            lines.append(f"Occupant *occupied = begun ? {occupied} : &no_place;")
        if assign:
            initial = "REFUSED" if command.returns == "VkResult" else "0"
            lines.append(f"{command.returns} result = {initial};")
        lines += self._creation(command, created) if created else []
        guard = f"guard_{command.name}(&call.check, {arguments(command)})"
        if command.recorded and command.tasks != ["state"]:
            guard = f"THEN(guard_live_state(&call), {guard})"
        lines += under(f"if (begun && allowed(&call, {guard}) && !call.blind)", action)
        lines += under("if (UNLIKELY(call.blind))", [forward])
        lines += ["vacate(occupied);"] if occupied and not destroyed else []
        if created:
            return [*lines, "return creation_end(&call, result);"]
        lines += self._answers(command)
        if command.name == self.registry.commands["vkQueuePresentKHR"].canonical:
            return [*lines, "bool unanswered = result == REFUSED || call.injected;",
                    "result = call_end(&call, result);",
                    *under("if (unanswered)", ["answer_present(pPresentInfo, result);"]),
                    "return result;"]
        if command.returns == "VkResult":
            return [*lines, "return call_end(&call, result);"]
        return [*lines, "call_end_void(&call);", *(["return result;"] if assign else [])]
