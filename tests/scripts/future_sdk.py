"""Makes an SDK out of today's that has changed as later ones will.

usage: future_sdk.py VK_XML HEADER PROJECT

It rewrites the first two. Each struct, enum, handle and command of an extension that the project
names is promoted, which leaves the old name as an alias. There is a new dispatchable handle too.
"""

import re
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

NEW_TYPES = """<types>
<type category="handle" parent="VkDevice" objtypeenum="VK_OBJECT_TYPE_LANE_KHR"
><type>VK_DEFINE_HANDLE</type>(<name>VkLaneKHR</name>)</type>
</types>"""
NEW_COMMANDS = """<commands>
<command successcodes="VK_SUCCESS" errorcodes="VK_ERROR_OUT_OF_HOST_MEMORY">
<proto><type>VkResult</type> <name>vkCreateLaneKHR</name></proto>
<param><type>VkDevice</type> <name>device</name></param>
<param><type>VkLaneKHR</type>* <name>pLane</name></param>
</command>
<command><proto><type>void</type> <name>vkFlushLaneKHR</name></proto>
<param><type>VkLaneKHR</type> <name>lane</name></param>
</command>
</commands>"""
NEW_EXTENSION = """<extension name="VK_KHR_future" number="9000" type="device" supported="vulkan">
<require>
<enum value="1" name="VK_KHR_FUTURE_SPEC_VERSION"/>
<enum value="&quot;VK_KHR_future&quot;" name="VK_KHR_FUTURE_EXTENSION_NAME"/>
<enum offset="0" extends="VkObjectType" name="VK_OBJECT_TYPE_LANE_KHR"/>
<type name="VkLaneKHR"/><command name="vkCreateLaneKHR"/><command name="vkFlushLaneKHR"/>
</require></extension>"""
NEW_DECLARATIONS = """
#define VK_KHR_future 1
#define VK_KHR_FUTURE_SPEC_VERSION 1
#define VK_KHR_FUTURE_EXTENSION_NAME "VK_KHR_future"
#define VK_OBJECT_TYPE_LANE_KHR ((VkObjectType)1008999000)
VK_DEFINE_HANDLE(VkLaneKHR)
typedef VkResult (VKAPI_PTR *PFN_vkCreateLaneKHR)(VkDevice device, VkLaneKHR *pLane);
typedef void (VKAPI_PTR *PFN_vkFlushLaneKHR)(VkLaneKHR lane);
"""


def names_in_project(project):
    files = [path for folder in ("layer", "src", "scripts/generate")
             for path in (project / folder).rglob("*")
             if path.suffix in (".c", ".h", ".py", ".tsv")]
    words = {word for path in files for word in re.findall(r"\w+", path.read_text())}
    bare = {re.sub("^(hook_|next_|KIND_|COMMAND_|ENUM_|PFN_)?([Vv]k)?", "", w) for w in words}
    return {prefix + word for word in bare if word.endswith(("EXT", "KHR", "NV"))
            for prefix in ("Vk", "vk")}


def promote(root, header, wanted, required):
    """Returns the declarations that the header needs."""
    renamed = {}
    declarations = []
    for group, tag in (("types", "type"), ("commands", "command")):
        parent = root.find(group)
        for element in list(parent.findall(tag)):
            holder = element.find("proto/name" if tag == "command" else "name")
            old = element.get("name") if holder is None else holder.text
            category = element.get("category")
            if (old not in wanted or old in renamed or element.get("alias")
                    or category not in (None, "struct", "enum", "handle")
                    or not re.search(rf"\b{old}\b", header)):
                continue
            new = renamed[old] = old + "FutureKHR"
            attributes = {"category": category} if category else {}
            ET.SubElement(parent, tag, attributes, name=old + " ", alias=new)
            ET.SubElement(required, tag, name=new)
            prefix = "PFN_" if tag == "command" else ""
            declarations.append(f"typedef {prefix}{old} {prefix}{new};")
    # Everything but the extensions' own lists speaks of the new name.
    for section in (*root.findall("types"), *root.findall("commands"), *root.findall("enums")):
        for element in section.iter():
            element.text = renamed.get(element.text, element.text)
            for key, value in element.items():
                if key in ("name", "alias", "structextends", "parent", "requires", "bitvalues"):
                    element.set(key, ",".join(renamed.get(part, part).strip()
                                              for part in value.split(",")))
    for element in root.iter("enum"):
        if element.get("extends") in renamed:
            element.set("extends", renamed[element.get("extends")])
    return declarations


def main():
    xml, header, project = map(Path, sys.argv[1:])
    tree = ET.parse(xml)
    root = tree.getroot()
    extension = ET.fromstring(NEW_EXTENSION)
    text = header.read_text()
    declarations = promote(root, text, names_in_project(project), extension.find("require"))
    assert len(declarations) > 50
    root.find("types").extend(ET.fromstring(NEW_TYPES))
    root.find("commands").extend(ET.fromstring(NEW_COMMANDS))
    root.find("extensions").append(extension)
    tree.write(xml)
    body, _, tail = text.rpartition("#endif")
    header.write_text(body + NEW_DECLARATIONS + "\n".join(declarations) + "\n#endif" + tail)


main()
