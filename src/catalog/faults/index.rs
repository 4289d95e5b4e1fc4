//! A classic map's index, as it grows and is split into pages.

use super::Design::Classic;
use super::{ANY_VIEW, Entry, fault};
use crate::catalog::map::{CLASSIC, IN_PLACE, NONE, PAGED, Parts};
use crate::lockstep::Property::*;

#[rustfmt::skip]
pub(super) const ENTRIES: &[Entry] = &[
    fault("doubles-once", Crash, ANY_VIEW, "Its index starts with 50 cells, and doubles once when a key lies beyond it.", Classic(Parts {
        init: |map| map.reserve(49),
        reserve: |map, key| if key >= map.pages[0].len() { map.reserve(2 * map.pages[0].len() - 1) },
        ..CLASSIC
    })),
    fault("resizes-downward", Inverse, ANY_VIEW, "Resizes its index to fit each new key, even if that shortens it.", Classic(Parts {
        reserve: |map, key| {
            map.reserve(key);
            map.pages[0].truncate(key + 1);
        },
        ..CLASSIC
    })),
    fault("reused-slot-has-no-page", Crash, ANY_VIEW, "Allocates a page of 4,096 for a key in a new slot, but not for one that fills a hole.", Classic(Parts {
        page: Some(4096),
        reserve: |map, key| if map.holes.is_empty() { map.reserve(key) },
        ..IN_PLACE
    })),
    fault("rounds-pages-down", Crash, ANY_VIEW, "Allocates pages of 16,384 for as many cells as the key, one too few.", Classic(Parts {
        page: Some(16_384),
        reserve: |map, key| (0..key.max(1).div_ceil(16_384)).for_each(|page| map.reserve(page * 16_384)),
        ..PAGED
    })),
    fault("skips-over-pages", Crash, ANY_VIEW, "Takes a page below the highest one for allocated.", Classic(Parts {
        reserve: |map, key| if map.locate(key).0 >= map.pages.len() { map.reserve(key) },
        ..PAGED
    })),
    fault("new-page-copies-the-first", Gluing, ANY_VIEW, "A new page of 2,048 starts as a copy of the first.", Classic(Parts {
        page: Some(2048),
        reserve: |map, key| {
            let (page, is_new) = (map.locate(key).0, map.cell(key as i32).is_none());
            map.reserve(key);
            if is_new && !map.pages[0].is_empty() {
                map.pages[page] = map.pages[0].clone();
            }
        },
        ..PAGED
    })),
    fault("remembers-a-freed-page", Crash, ANY_VIEW, "Remembers the far page that it allocated last, though `clear` frees it.", Classic(Parts {
        reserve: |map, key| {
            let page = map.locate(key).0;
            if page == 0 || page != std::mem::replace(&mut map.memo, page) {
                map.reserve(key);
            }
        },
        ..PAGED
    })),
    fault("slots-in-a-byte", Inverse, ANY_VIEW, "Writes a new key's slot in 8 bits.", Classic(Parts {
        append: |map, key, payload| {
            map.append(key, payload);
            *map.cell_mut(key) &= 0xff;
        },
        ..CLASSIC
    })),
    fault("first-slot-means-none", Inverse, ANY_VIEW, "Takes slot 0 for no slot when a key moves there.", Classic(Parts {
        vacate: |map, slot| {
            map.vacate(slot);
            if slot == 0 {
                *map.cell_mut(map.dense[0]) = NONE;
            }
        },
        ..CLASSIC
    })),
];
