// The lifetime of modules, and the cache that lets identical ones share a verdict.
#include "shader/module.h"

#include "platform/lifetime.h"
#include "util/macros.h"

#include <stdlib.h>
#include <string.h>

enum {
    BUCKET_COUNT = 4096,
};

static struct {
    Mutex lock;
    ParsedModule *buckets[BUCKET_COUNT];
    ParsedModule *newest;
    ParsedModule *oldest;
    ShaderCacheStatistics statistics;
} cache = {.lock = MUTEX_INITIALIZER(LOCK_SHADER_CACHE)};

static ParsedModule *module_create(const ShaderOptions *options)
{
    ParsedModule *module = calloc(1, sizeof(*module));
    if (!module)
        return NULL;
    atomic_init(&module->references, 1);
    mutex_init(&module->examining, LOCK_SHADER);
    module->options = *options;
    return module;
}

const ShaderCode *shader_code_retain(const ShaderCode *code)
{
    atomic_fetch_add(&parsed_module(code)->references, 1);
    return code;
}

void shader_code_release(const ShaderCode *code)
{
    ParsedModule *module = parsed_module(code);
    if (!module || atomic_fetch_sub(&module->references, 1) != 1)
        return;
    for (uint32_t i = 0; module->plain_reflections && i < code->entry_point_count; i++)
        shader_reflection_release(module->plain_reflections[i]);
    shader_pool_finish(&module->pool);
    mutex_finish(&module->examining);
    free(module);
}

static uint64_t hash_bytes(const unsigned char *bytes, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i + sizeof(uint64_t) <= size; i += sizeof(uint64_t)) {
        uint64_t chunk = 0;
        memcpy(&chunk, bytes + i, sizeof(chunk));
        hash = (hash ^ chunk) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash;
}

static bool same_options(const ShaderOptions *a, const ShaderOptions *b)
{
    return a->api_version == b->api_version && a->spirv_1_4 == b->spirv_1_4 &&
           a->relaxed_block_layout == b->relaxed_block_layout &&
           a->uniform_buffer_standard_layout == b->uniform_buffer_standard_layout &&
           a->scalar_block_layout == b->scalar_block_layout &&
           a->workgroup_scalar_block_layout == b->workgroup_scalar_block_layout &&
           a->local_size_id == b->local_size_id && a->any_texel_offsets == b->any_texel_offsets &&
           a->any_bitwise_width == b->any_bitwise_width &&
           a->unsized_uniform_arrays == b->unsized_uniform_arrays &&
           a->newer_than_build == b->newer_than_build;
}

static ParsedModule *cache_find(uint64_t hash, const void *bytes, size_t size,
                                const ShaderOptions *options)
{
    ParsedModule *module = cache.buckets[hash % BUCKET_COUNT];
    for (; module; module = module->next_in_bucket) {
        if (module->hash == hash && module->original.word_count * sizeof(uint32_t) == size &&
            same_options(&module->options, options) &&
            memcmp(module->original.words, bytes, size) == 0)
            break;
    }
    return module;
}

static void unlink_by_age(ParsedModule *module)
{
    *(module->newer ? &module->newer->older : &cache.newest) = module->older;
    *(module->older ? &module->older->newer : &cache.oldest) = module->newer;
}

static void link_as_newest(ParsedModule *module)
{
    module->newer = NULL;
    module->older = cache.newest;
    *(cache.newest ? &cache.newest->newer : &cache.oldest) = module;
    cache.newest = module;
}

static void set_cached_bytes(ParsedModule *module, size_t bytes)
{
    cache.statistics.bytes += bytes - module->cached_bytes;
    module->cached_bytes = bytes;
}

// Returns a locked module that holds only its words so far.
static ParsedModule *cache_add(uint64_t hash, const void *bytes, size_t size,
                               const ShaderOptions *options)
{
    ParsedModule *module = module_create(options);
    if (!module)
        return NULL;
    uint32_t *words = shader_pool_allocate(&module->pool, size, 1);
    if (!words) {
        shader_code_release(&module->code);
        return NULL;
    }
    module->original.words = memcpy(words, bytes, size);
    module->original.word_count = (uint32_t)(size / sizeof(uint32_t));
    module->hash = hash;
    module->next_in_bucket = cache.buckets[hash % BUCKET_COUNT];
    cache.buckets[hash % BUCKET_COUNT] = module;
    link_as_newest(module);
    set_cached_bytes(module, size);
    shader_code_retain(&module->code);
    // No other thread can reach it yet.
    mutex_lock_out_of_order(&module->examining);
    return module;
}

static void cache_remove(ParsedModule *module)
{
    ParsedModule **link = &cache.buckets[module->hash % BUCKET_COUNT];
    while (*link != module)
        link = &(*link)->next_in_bucket;
    *link = module->next_in_bucket;
    unlink_by_age(module);
    set_cached_bytes(module, 0);
    shader_code_release(&module->code);
}

static void cache_shrink_to(size_t bytes)
{
    while (cache.statistics.bytes > bytes)
        cache_remove(cache.oldest); // NOLINT(clang-analyzer-unix.Malloc): it moves `oldest` on
}

static void examine(ParsedModule *module)
{
    shader_strip_debug_info(module);
    if (!module->pool.failed)
        module->code.parsed = spirv_index(&module->spirv, &module->pool);
    if (!module->pool.failed)
        shader_list_declarations(module);
    if (!module->pool.failed)
        shader_validate(module);
    mutex_unlock(&module->examining);

    size_t bytes = sizeof(*module) + module->pool.bytes;
    mutex_lock(&cache.lock);
    module->examined = true;
    if (module->cached_bytes && (module->pool.failed || bytes > SHADER_CACHE_LIMIT))
        cache_remove(module);
    else if (module->cached_bytes)
        set_cached_bytes(module, bytes); // NOLINT(clang-analyzer-unix.Malloc)
    cache_shrink_to(SHADER_CACHE_LIMIT);
    mutex_unlock(&cache.lock);
}

static ParsedModule *find_or_examine(const void *bytes, size_t size, const ShaderOptions *options)
{
    uint64_t hash = hash_bytes(bytes, size);
    mutex_lock(&cache.lock);
    ParsedModule *module = cache_find(hash, bytes, size, options);
    if (module) {
        cache.statistics.hits++;
        unlink_by_age(module);
        link_as_newest(module);
        shader_code_retain(&module->code);
        bool must_wait = !module->examined;
        mutex_unlock(&cache.lock);
        if (must_wait) {
            mutex_lock(&module->examining);
            mutex_unlock(&module->examining);
        }
        return module;
    }
    cache.statistics.misses++;
    module = cache_add(hash, bytes, size, options);
    mutex_unlock(&cache.lock);
    if (module)
        examine(module);
    return module;
}

const ShaderCode *shader_code_get(const void *bytes, size_t size, const ShaderOptions *options)
{
    ParsedModule *module = module_create(options);
    if (module && shader_check_header(module, bytes, size)) {
        shader_code_release(&module->code);
        module = find_or_examine(bytes, size, options);
    }
    if (module && module->pool.failed) {
        shader_code_release(&module->code);
        return NULL;
    }
    return module ? &module->code : NULL;
}

ShaderCacheStatistics shader_cache_statistics(void)
{
    mutex_lock(&cache.lock);
    ShaderCacheStatistics statistics = cache.statistics;
    mutex_unlock(&cache.lock);
    return statistics;
}

void shader_cache_clear(void)
{
    mutex_lock(&cache.lock);
    cache_shrink_to(0);
    mutex_unlock(&cache.lock);
}

static void lock_cache(void)
{
    // A fork may hold the process lock already, which no holder of this one waits for.
    mutex_lock_out_of_order(&cache.lock);
}

static void unlock_cache(void)
{
    mutex_unlock(&cache.lock);
}

// The threads that were examining modules do not exist in the child, which would wait for ever.
static void forget_unexamined_modules(void)
{
    for (ParsedModule *module = cache.newest, *older = NULL; module; module = older) {
        older = module->older;
        if (!module->examined)
            cache_remove(module);
    }
    unlock_cache();
}

RUNS_AT_LOAD static void keep_cache_usable_across_forks(void)
{
    process_on_fork(lock_cache, unlock_cache, forget_unexamined_modules);
}
