/* The elements of large sequences. Any number of views may show parts of one store.
 *
 * A store owns the elements from `low` up to its high end, and none of them changes while another
 * view could see it. So a slice is a new view, and so is a sequence with more at either end, if
 * that end is the store's too. */
#pragma once
#include "value/types.h"

/* gcc cannot see that a static sequence never claims to be a view. */
#if !defined(__clang__) && defined(__GNUC__) && __GNUC__ >= 5
#pragma GCC diagnostic ignored "-Warray-bounds"
#endif

typedef struct {
    struct bfc_view *views;
    /* The one view that has room to grow without asking, if any. Its end is then the high end. */
    struct bfc_view *tip;
    /* These count elements. `claimed` is the sum of the views' claims. */
    uint64_t low, high, room, claimed;
} bfc_storage;

typedef struct bfc_view {
    bfc_sequence sequence;
    bfc_storage *store;
    struct bfc_view *previous, *next;
    /* Its length when the store last looked, and the index of its first element there. */
    uint32_t claim, start;
    /* How short it may become without telling the store, which needs it to be the only view. */
    uint32_t least;
} bfc_view;

/* Where the element at an index of a store lies. */
static inline char *bfc_stored(bfc_storage *store, uint64_t index, int layout) {
    return (char *)(store + 1) + (size_t)index * bfc_element_bytes(layout);
}

static inline uint64_t bfc_view_end(const bfc_view *view) {
    return (uint64_t)view->start + view->sequence.length;
}

static inline bool bfc_is_only_view(const bfc_view *view) { return !view->previous && !view->next; }

static inline size_t bfc_store_bytes(int layout, uint64_t room) {
    if (room > SIZE_MAX / 4 / sizeof(bfc_value)) bfc_fail_memory();
    return sizeof(bfc_storage) + (size_t)room * bfc_element_bytes(layout);
}

/* An empty store, whose elements will start at `low`. */
static bfc_storage *bfc_new_store(int layout, uint64_t low, uint64_t room) {
    bfc_storage *store = bfc_reallocate_dense(NULL, bfc_store_bytes(layout, room));
    *store = (bfc_storage){NULL, NULL, low, low, room, 0};
    return store;
}

/* Makes `high` right, so that another view may grow. */
static inline void bfc_retire_tip(bfc_storage *store) {
    bfc_view *tip = store->tip;
    if (!tip) return;
    store->high = bfc_view_end(tip);
    tip->sequence.capacity = tip->sequence.length > 0 ? tip->sequence.length : 1;
    tip->least = UINT32_MAX;
    store->tip = NULL;
}

/* How many times larger than its only view a store may be. */
enum { BFC_MAX_SLACK = 8 };

/* Gives the store's free room to a view that ends at its high end. */
static inline void bfc_make_tip(bfc_view *view) {
    uint64_t room = view->store->room - view->start;
    view->sequence.capacity = room < INT32_MAX ? (uint32_t)room : INT32_MAX;
    view->store->tip = view;
    if (bfc_is_only_view(view)) view->least = (uint32_t)(view->store->room / BFC_MAX_SLACK) + 1;
}

/* Lets a view that is no tip show other elements of its store. */
static inline void bfc_aim(bfc_view *view, uint64_t start, size_t length) {
    view->sequence.elements = bfc_stored(view->store, start, view->sequence.layout);
    view->start = (uint32_t)start;
    view->store->claimed += (uint64_t)length - view->claim;
    view->sequence.capacity = view->sequence.length = view->claim = (uint32_t)length;
}

static inline void bfc_link_view(bfc_view *view, bfc_storage *store, uint64_t start,
                                 size_t length) {
    view->store = store;
    view->previous = NULL;
    view->next = store->views;
    if (view->next) view->next->previous = view;
    if (store->tip) store->tip->least = UINT32_MAX;
    view->least = UINT32_MAX;
    store->views = view;
    view->claim = 0;
    bfc_aim(view, start, length);
}

static inline bfc_view *bfc_new_view(bfc_storage *store, int layout, uint64_t start,
                                     size_t length) {
    bfc_view *view = bfc_new_block(sizeof *view);
    view->sequence =
        (bfc_sequence){NULL, 1, 0, 0, (uint8_t)layout, (uint8_t)bfc_size_class(sizeof *view), true};
    bfc_link_view(view, store, start, length);
    return view;
}

/* Moves a view to a new store, with one free place after its elements.
 * The old store keeps its references, and must be told that the view has gone. */
static void bfc_rehouse(bfc_view *view) {
    bfc_sequence old = view->sequence;
    bfc_storage *store = bfc_new_store(old.layout, 0, (uint64_t)old.length + 1);
    bfc_link_view(view, store, 0, old.length);
    memcpy(view->sequence.elements, old.elements, old.length * bfc_element_bytes(old.layout));
    bfc_make_tip(view);
}

/* If the views show little of a store, gives each a copy of its part, and leaves the store none. */
BFC_NOINLINE static void bfc_evict_views(bfc_storage *store) {
    bfc_retire_tip(store);
    for (bfc_view *view = store->views; view; view = view->next) {
        bfc_aim(view, view->start, view->sequence.length);
    }
    if (store->claimed >= (store->high - store->low) / 4) return;
    for (bfc_view *view = store->views, *next; view; view = next) {
        next = view->next;
        bfc_rehouse(view);
        const bfc_value *values = view->sequence.elements;
        size_t counted = view->sequence.layout == BFC_VALUES ? view->sequence.length : 0;
        for (size_t i = 0; i < counted; i++) bfc_retain(values[i]);
    }
    store->views = NULL;
}

/* Takes a view that nothing holds off its store. Afterwards the view has what is to be freed: the
 * store and all its elements, or neither. */
static void bfc_leave_store(bfc_view *view) {
    bfc_storage *store = view->store;
    if (store->tip == view) bfc_retire_tip(store);
    *(view->previous ? &view->previous->next : &store->views) = view->next;
    if (view->next) view->next->previous = view->previous;
    store->claimed -= view->claim;
    uint64_t high = store->tip ? bfc_view_end(store->tip) : store->high;
    if (store->views && store->claimed < (high - store->low) / 4) bfc_evict_views(store);
    view->sequence.elements = bfc_stored(store, store->low, view->sequence.layout);
    view->sequence.length = store->views ? 0 : (uint32_t)(high - store->low);
    if (store->views) view->store = NULL;
}
