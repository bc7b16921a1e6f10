#include "cli/message.h"

#include "util/text.h"

#include <stdio.h>
#include <stdlib.h>

#define MESSAGE_CAPACITY 4096

static void say_list(const char *format, va_list arguments)
{
    char raw[MESSAGE_CAPACITY];
    Text text = TEXT_IN(raw);
    text_addv(&text, format, arguments);
    char escaped[MESSAGE_CAPACITY];
    text = TEXT_IN(escaped);
    text_add_escaped(&text, raw);
    fprintf(stderr, "vkscope: %s\n", escaped);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_list(format, arguments);
    va_end(arguments);
}

void give_up(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say_list(format, arguments);
    va_end(arguments);
    exit(EXIT_TROUBLE);
}

void *allocated(void *pointer)
{
    if (!pointer)
        give_up("out of memory");
    return pointer;
}

char *format_string(const char *format, ...)
{
    char *string = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    return allocated(length < 0 ? NULL : string);
}
